import type { Tallies } from "../core/ladder.ts";
import type { Engine } from "./engine.ts";

/** A ladder's counters for one client. They are kept even where rate limits are off. */
export function talliesFor({ store, limiter }: Engine, ip: string | undefined, now: number): Tallies {
  const network = limiter.networkOf(ip);
  return {
    add: async (name, window) =>
      network ? (await store.increment(`ladder:${name}:${network}`, window * 1000, now)).count : 0,
    read: async (name) => (network ? (await store.read(`ladder:${name}:${network}`, now)).count : 0),
    addForSite: async (name, window) => (await store.increment(`ladder:${name}`, window * 1000, now)).count,
  };
}
