import { warnOnce } from "../core/environment.ts";
import type { Pressure } from "../core/ladder.ts";
import type { Reason } from "../core/verdict.ts";

/** What a gate reports for logs and metrics. No event holds a token, an answer or an address. */
export type GateEvent =
  | { type: "challenge"; action: string; kind: string }
  | {
      type: "verdict";
      /** `issue`: a challenge was refused. `solve`: an answer was traded for a pass. `verify`: a form was checked. */
      stage: Stage;
      ok: boolean;
      reason?: Reason;
      /** Absent where neither the caller nor a readable token named a valid one. */
      action?: string;
      kind?: string;
      score?: number;
      signals?: string[];
    }
  | ({ type: "pressure" } & Pressure)
  | { type: "error"; error: unknown };

type Stage = "issue" | "solve" | "verify";

/** Wraps the site's hook so that its failure cannot change a verdict. */
export function safeEmitter(onEvent: ((event: GateEvent) => unknown) | undefined): (event: GateEvent) => void {
  const hookFailed = (): void => warnOnce("event-hook-failed", "the onEvent hook threw; its errors are ignored.");
  return (event) => {
    if (event.type === "error" && !onEvent) {
      const { name, message } = event.error instanceof Error ? event.error : new Error("unknown error");
      warnOnce(`unobserved-${name}`, `${message}. Pass onEvent to see every error.`);
    }
    try {
      const result = onEvent?.(event);
      if (result) Promise.resolve(result).catch(hookFailed);
    } catch {
      hookFailed();
    }
  };
}
