import type { RequestClient } from "./client.ts";
import type { BareRefusal, Engine } from "./engine.ts";
import { type OpenedToken, openToken } from "./token.ts";
import { expiryOf, refuseIfInvalid } from "./validity.ts";

const spentKey = (id: string): string => `spent:${id}`;

/** Leaves a record that `tokenStatus` can read, in a store that has no `status` method. */
export async function noteSpent({ store, policy }: Engine, { id, content }: OpenedToken, now: number): Promise<void> {
  // The policy's whole life, not what is left of this token's: the memory store keeps a queue for each length.
  await store.increment(spentKey(id), Math.ceil(policy(content.action).ttl * 1000), now);
}

/** Whether a pass or a challenge token can still be spent, and for how many seconds. It spends nothing. */
export async function tokenStatus(
  engine: Engine,
  token: unknown,
  client: RequestClient,
): Promise<{ ok: true; expiresIn: number } | BareRefusal> {
  const opened = openToken(engine.sealer, token);
  if (!opened) return { reason: "invalid" };
  const now = engine.now();
  const refusal = refuseIfInvalid(engine, opened, client, now);
  if (refusal) return refusal;
  const { id, content } = opened;
  const retryAfter = await engine.limiter.chargedLimits(client, content.network)?.takeLookup("status", now);
  if (retryAfter) return { reason: "rate-limited", retryAfter };

  const { store } = engine;
  const status =
    (await store.status?.(id, { stamp: content.stamp, expiresAt: content.expiresAt }, now)) ??
    ((await store.read(spentKey(id), now)).count > 0 ? "spent" : "unspent");
  return status === "unspent" ? { ok: true, expiresIn: (expiryOf(engine, opened) - now) / 1000 } : { reason: status };
}
