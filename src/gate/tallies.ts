import type { Tallies } from "../core/ladder.ts";
import type { Networks } from "./client.ts";
import type { Engine } from "./engine.ts";

/** A ladder's counters for one client. They are kept even where rate limits are off. */
export function talliesFor({ store }: Engine, { own, charged }: Networks, now: number): Tallies {
  return {
    add: async (name, window) =>
      charged ? (await store.increment(`ladder:${name}:${charged}`, window * 1000, now)).count : 0,
    read: async (name) => (own ? (await store.read(`ladder:${name}:${own}`, now)).count : 0),
    addForSite: async (name, window) => (await store.increment(`ladder:${name}`, window * 1000, now)).count,
  };
}
