import type { Challenge } from "../../core/challenge.ts";
import { SERVER } from "../../locales/en.ts";

const ANSWER = "waited";

/** The route with no cognitive test and no computing: time alone, which the gate enforces, under a quota of its own. */
export function waiting(seconds: number, quota: number): Challenge<null> {
  return {
    name: "wait",
    presentation: { view: "wait", background: true, waits: true },
    wait: seconds,
    quota,
    create: () => ({ state: null, prompt: SERVER.waitPrompt, show: { waitOnly: true } }),
    read: () => ANSWER,
    judge: () => true,
    solve: () => ANSWER,
  };
}
