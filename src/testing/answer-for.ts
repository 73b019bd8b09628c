import { openTicket } from "../gate/ticket.ts";
import { type Gate, internalsOf } from "../http/gate.ts";

/** The right answer to a challenge, or to its token, that `gate` issued. The token stays unspent. */
export async function answerFor(gate: Gate, challenge: { token: string } | string): Promise<string> {
  const { engine } = internalsOf(gate);
  const opened = openTicket(engine.sealer, typeof challenge === "string" ? challenge : challenge.token);
  if (!opened || opened.isPass) throw new TypeError("answerFor(): this is not a challenge that the gate issued");
  const { action, kind } = opened.ticket;
  const issuer = engine.policy(action).find(kind);
  if (!issuer?.solve) throw new TypeError(`answerFor(): the kind "${kind}" has no solve() method`);
  return issuer.solve(opened.state);
}
