import type { SiteCounters, Tallies } from "../core/ladder.ts";
import type { Store } from "../core/store.ts";
import type { Networks, RequestClient } from "./client.ts";

/** The part of an engine that a ladder's counters need. */
export interface CountingEngine {
  store: Store;
  siteCounters: SiteCounters;
  emit: Tallies["report"];
}

export const siteCountersOf = (store: Store, now: () => number): SiteCounters => ({
  add: (name, window) => store.increment(`ladder:${name}`, window * 1000, now()),
  read: (name) => store.read(`ladder:${name}`, now()),
});

/** A ladder's view of one call. Its counters are kept even where rate limits are off. */
export function talliesFor(
  { store, siteCounters: site, emit }: CountingEngine,
  { own, charged }: Networks,
  now: number,
  client?: RequestClient,
): Tallies {
  return {
    add: async (name, window) =>
      charged ? (await store.increment(`ladder:${name}:${charged}`, window * 1000, now)).count : 0,
    read: async (name) => (own ? (await store.read(`ladder:${name}:${own}`, now)).count : 0),
    addForSite: async (name, window) => (await site.add(name, window)).count,
    site,
    now,
    ip: own && client?.ip,
    request: client?.request,
    report: emit,
  };
}
