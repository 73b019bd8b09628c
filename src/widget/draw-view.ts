import { failure, type WidgetChallenge } from "./api.ts";
import type { Flow } from "./flow.ts";
import type { FormLink } from "./form-link.ts";
import type { Frame } from "./frame.ts";
import type { Settings } from "./settings.ts";
import { type Strings, textOf, type Wording } from "./strings.ts";
import type { View, ViewHandle } from "./view.ts";

/** What a view needs of its widget. */
interface ViewHost {
  flow: Flow;
  frame: Frame;
  link: FormLink;
  settings: Settings;
  ownStrings(): Partial<Strings>;
  wording(): Wording;
  emit(type: string, detail: object): void;
}

/** Runs a view in a widget's frame. A view that throws has failed, and another kind takes over. */
export function drawView(widget: ViewHost, view: View | undefined, challenge: WidgetChallenge): ViewHandle | undefined {
  const { flow, frame, link, settings } = widget;
  const { signal } = flow;
  // A view may call back at once, or long after its challenge was left behind.
  const whileCurrent =
    <Argument>(action: (argument: Argument) => void) =>
    (argument: Argument): void =>
      queueMicrotask(() => signal.aborted || action(argument));
  // Views also pass `fail` as an error handler, so its argument may be anything.
  const fail: (reason?: unknown) => void = whileCurrent((reason) => {
    if (reason instanceof Error) console.error(reason);
    flow.giveUp(typeof reason === "string" ? failure(reason) : undefined);
  });

  frame.progress.value = 0;
  frame.clearView();
  try {
    return view?.({
      challenge: { ...challenge, prompt: textOf(widget.ownStrings(), `${challenge.kind}Prompt`) ?? challenge.prompt },
      root: frame.view,
      strings: widget.wording().strings,
      signal,
      url: (path) => settings.url(path, { locale: undefined }).href,
      addField: (name, value) => link.addField(name, value),
      addStyles: (css) => signal.aborted || frame.addStyles(css),
      submit: whileCurrent((answer) => flow.answer(answer)),
      fail,
      progress: whileCurrent((progress) => {
        frame.progress.value = progress;
        widget.emit("progress", { progress });
      }),
    });
  } catch (error) {
    reportError(error);
    fail();
    return undefined;
  }
}
