import { satisfies } from "./bindings.ts";
import type { Client } from "./client.ts";
import type { BareRefusal, Engine } from "./engine.ts";
import { isOutdated, ttlCut } from "./terms.ts";
import type { OpenTicket } from "./ticket.ts";

/** When a token stops being good: at its sealed time, or sooner if the policy's life has been cut since. */
export function expiryOf(engine: Engine, { ticket, isPass }: OpenTicket): number {
  const policy = engine.policy(ticket.action);
  if (isPass) return ticket.expiresAt - ttlCut(policy, ticket.terms) * 1000;
  const challenge = ticket.terms && policy.find(ticket.kind);
  return challenge ? Math.min(ticket.expiresAt, ticket.issuedAt + policy.lifeOf(challenge) * 1000) : ticket.expiresAt;
}

/** The checks that need no store: a token's life, its bindings, and its terms against today's policy. */
export function refuseIfInvalid(
  engine: Engine,
  opened: OpenTicket,
  client: Client | undefined,
  now: number,
): BareRefusal | undefined {
  const { action, kind, bound, terms } = opened.ticket;
  const policy = engine.policy(action);
  if (now >= expiryOf(engine, opened)) return { reason: "expired" };
  if (!satisfies(client, bound) || !(opened.isPass || policy.find(kind))) return { reason: "mismatch" };
  // `expired` tells a widget to fetch another challenge, which is what the visitor needs.
  return isOutdated(policy, kind, terms) ? { reason: "expired" } : undefined;
}
