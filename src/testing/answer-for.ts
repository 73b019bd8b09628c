import { openToken } from "../gate/token.ts";
import { type Gate, internalsOf } from "../http/gate.ts";

/**
 * The right answer to a challenge, or to its token, that `gate` issued. The token stays unspent.
 *
 * @example
 * ```ts
 * import { createGate, image } from "postern";
 * import { answerFor } from "postern/testing";
 *
 * const gate = createGate({ challenge: image() });
 * const { token } = await gate.issue();
 * const verdict = await gate.verify({ token, answer: await answerFor(gate, token) });
 * ```
 */
export async function answerFor(gate: Gate, challenge: { token: string } | string): Promise<string> {
  const { engine } = internalsOf(gate);
  const opened = openToken(engine.sealer, typeof challenge === "string" ? challenge : challenge.token);
  if (!opened || opened.isPass) throw new TypeError("answerFor(): this is not a challenge that the gate issued");
  const { action, kind } = opened.content;
  const issuer = engine.policy(action).find(kind);
  if (!issuer?.solve) throw new TypeError(`answerFor(): the kind "${kind}" has no solve() method`);
  return issuer.solve(opened.state);
}
