import type { Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { SERVER } from "../../locales/en.ts";

/** Options of {@link waiting}. */
export interface WaitingOptions {
  /** How long the visitor waits. Default: 20. */
  seconds?: number;
  /** Passes per client in ten minutes, while it is an alternative. Default: 5. */
  quota?: number;
}

const ANSWER = "waited";

/**
 * The kind `wait`, with no test and no computing: time alone, which the gate enforces. It costs a program nothing, so
 * offer it only as an alternative, where its quota applies.
 *
 * @example
 * ```ts
 * import { createGate, image, waiting } from "postern";
 *
 * const gate = createGate({ challenge: [image(), waiting({ seconds: 30 })] });
 * ```
 */
export function waiting(options: WaitingOptions = {}): Challenge {
  const check = optionChecker("waiting");
  check.keys(options, ["seconds", "quota"]);
  return {
    name: "wait",
    presentation: { view: "wait", background: true, waits: true },
    wait: check.number("seconds", options.seconds ?? 20, 1, 600),
    quota: check.integer("quota", options.quota ?? 5, 1, 1e9),
    create: () => ({ state: null, prompt: SERVER.waitPrompt, show: { waitOnly: true } }),
    read: () => ANSWER,
    judge: () => true,
    solve: () => ANSWER,
  };
}
