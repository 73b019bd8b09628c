import type { Flow } from "./flow.ts";
import type { Scene } from "./frame.ts";
import type { Settings } from "./settings.ts";
import { describe, type Strings, textOf, type Wording } from "./strings.ts";

/** What the frame should show for a flow's state. `slow` is set once work has gone on for long. */
export function sceneOf(flow: Flow, settings: Settings, wording: Wording, own: Partial<Strings>, slow: boolean): Scene {
  const { state, challenge, presentation, cause } = flow;
  const { mode } = settings;
  const { strings } = wording;
  const underWay = state === "ready" || state === "checking";
  // The old view stays while a new one loads, so that the page does not jump.
  const open = flow.interactive && (underWay || state === "loading");
  const waiting = underWay && !!presentation.waits;
  const asks = open || waiting || state === "error" || (underWay && slow);
  // A visitor who had nothing to do need not hear that it is being done again.
  let problem = cause && (open || state === "error") ? describe(cause, strings, own) : undefined;
  if (state === "error" && flow.retryAt) {
    problem += ` ${strings.retryAt.replace("{0}", new Date(flow.retryAt).toLocaleTimeString(wording.lang))}`;
  }
  const busy = waiting ? strings.waiting.replace("{0}", `${challenge?.wait}`) : strings.checking;
  const offered = (asks && state !== "error" && challenge?.alternatives) || [];
  const labels = { ...strings, ...challenge?.alternativeLabels, ...own };
  const statuses = {
    idle: "",
    loading: strings.loading,
    ready: open ? "" : busy,
    checking: busy,
    solved: strings.solved,
  };

  return {
    ...wording,
    state,
    open,
    status: problem ?? statuses[state as keyof typeof statuses],
    isProblem: !!problem,
    checkbox: mode === "checkbox",
    concealed:
      !asks &&
      (mode === "invisible" || (mode === "inline" && (!!presentation.inForm || settings.get("reserve") === "0"))),
    alternatives: offered.map((kind) => [kind, textOf(labels, kind) ?? kind]),
    reserve: open || !challenge ? Number(settings.get("reserve")) || 0 : 0,
  };
}
