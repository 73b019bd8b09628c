import { satisfies } from "./bindings.ts";
import type { Client } from "./client.ts";
import type { BareRefusal, Engine } from "./engine.ts";
import { isOutdated, ttlCut } from "./terms.ts";
import type { OpenedToken } from "./token.ts";

/** When a token stops being good: at its sealed time, or sooner if the policy's life has been cut since. */
export function expiryOf(engine: Engine, { content, isPass }: OpenedToken): number {
  const policy = engine.policy(content.action);
  if (isPass) return content.expiresAt - ttlCut(policy, content.terms) * 1000;
  const challenge = content.terms && policy.find(content.kind);
  return challenge
    ? Math.min(content.expiresAt, content.issuedAt + policy.lifeOf(challenge) * 1000)
    : content.expiresAt;
}

/** The checks that need no store: a token's life, its bindings, and its terms against today's policy. */
export function refuseIfInvalid(
  engine: Engine,
  opened: OpenedToken,
  client: Client | undefined,
  now: number,
): BareRefusal | undefined {
  const { action, kind, bound, terms } = opened.content;
  const policy = engine.policy(action);
  if (now >= expiryOf(engine, opened)) return { reason: "expired" };
  if (!satisfies(client, bound) || !(opened.isPass || policy.find(kind))) return { reason: "mismatch" };
  // `expired` tells a widget to fetch another challenge, which is what the visitor needs.
  return isOutdated(policy, kind, terms) ? { reason: "expired" } : undefined;
}
