import { warnOnce } from "../core/environment.ts";
import { optionChecker } from "../core/options.ts";
import type { Claim, ClaimStatus, Lifetime, Store } from "../core/store.ts";
import { MemoryCounters } from "./memory-counters.ts";
import { Queue } from "./queue.ts";

export interface MemoryStoreOptions {
  /** The most spent tokens to remember. Beyond it the oldest tokens expire early. Default: 1,000,000. */
  maxTokens?: number;
  /** The most counters to keep for each length of window. Beyond it the oldest are dropped. Default: 100,000. */
  maxCounters?: number;
}

interface Spent {
  id: string;
  tick: number;
  expiresAt: number;
}

const TICKS_PER_MS = 1000;

/** NaN for a stamp that no memory store made. */
const tickOf = (stamp: string): number =>
  stamp.includes(".") ? Number(stamp.slice(stamp.indexOf(".") + 1)) : Number.NaN;

/**
 * A store inside this process. A restart invalidates the tokens that are out. Processes do not see each other's
 * memory, so with several of them a token could pass once in each: give them a shared store instead.
 *
 * @example
 * ```ts
 * import { createGate, memoryStore } from "postern";
 *
 * const gate = createGate({ store: memoryStore({ maxTokens: 100_000 }) });
 * ```
 */
export function memoryStore(options: MemoryStoreOptions = {}): Store {
  const check = optionChecker("memoryStore");
  check.keys(options, ["maxTokens", "maxCounters"]);
  const maxTokens = check.integer("maxTokens", options.maxTokens ?? 1_000_000, 1, 8_000_000);
  const counters = new MemoryCounters(check.integer("maxCounters", options.maxCounters ?? 100_000, 1, 1_000_000));

  const ids = new Set<string>();
  const order = new Queue<Spent>();
  // A stamp is this store's name and a tick: its own clock, made strictly increasing.
  let name: string | undefined;
  let lastTick = 0;
  // Cloudflare Workers report the time 0 until their first request, so a 0 is replaced on first use.
  let startedAt = Date.now();
  let evictedUpTo = 0;
  let expiredUpTo = Number.NEGATIVE_INFINITY;

  function makeRoom(now: number): void {
    for (let oldest = order.first; oldest; oldest = order.first) {
      // Both marks only rise, so neither eviction nor a clock that steps back reopens a token.
      if (oldest.expiresAt <= now) expiredUpTo = Math.max(expiredUpTo, oldest.expiresAt);
      else if (ids.size > maxTokens) evictedUpTo = Math.max(evictedUpTo, oldest.tick);
      else return;
      ids.delete(oldest.id);
      order.dropFirst();
    }
  }

  function issuedSinceStart(issuer: string, tick: number): boolean {
    if (issuer === name) return true;
    startedAt ||= Date.now();
    if (!(Math.floor(tick / TICKS_PER_MS) > startedAt)) {
      warnOnce(
        "short-lived-store",
        "a token was refused as expired because it is older than this memory store. That is expected just after a " +
          "restart. Otherwise a new gate is made for each request, as on serverless hosts: make one gate, or give " +
          "them all a shared store.",
      );
      return false;
    }
    warnOnce("unshared-store", "a token from another process reached a memory store; they need one shared store.");
    return true;
  }

  function statusOf(id: string, { stamp, expiresAt }: Lifetime): ClaimStatus {
    if (ids.has(id)) return "spent";
    const tick = tickOf(stamp);
    if (!(tick > evictedUpTo) || expiresAt <= expiredUpTo) return "expired";
    return issuedSinceStart(stamp.slice(0, stamp.indexOf(".")), tick) ? "unspent" : "expired";
  }

  return {
    async stamp(): Promise<string> {
      name ??= crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
      startedAt ||= Date.now();
      lastTick = Math.max(Date.now() * TICKS_PER_MS, lastTick + 1, evictedUpTo + 1);
      // In two parts, because printing a large number is slow unless the engine has just printed the same one.
      const fraction = lastTick % TICKS_PER_MS;
      return `${name}.${(lastTick - fraction) / TICKS_PER_MS}${String(fraction).padStart(3, "0")}`;
    },

    async claim(id, lifetime, now): Promise<Claim> {
      const status = statusOf(id, lifetime);
      if (status !== "unspent") return status;
      ids.add(id);
      order.push({ id, tick: tickOf(lifetime.stamp), expiresAt: lifetime.expiresAt });
      makeRoom(now);
      return "claimed";
    },

    status: async (id, lifetime) => statusOf(id, lifetime),
    increment: async (key, window, now) => counters.increment(key, window, now),
    read: async (key, now) => counters.read(key, now),
  };
}
