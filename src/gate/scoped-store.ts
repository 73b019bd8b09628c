import type { Store } from "../core/store.ts";

/** Tells a store's failure from a fault in a challenge's own code. */
export class StoreError extends Error {
  override readonly name = "StoreError";
}

async function attempt<T>(call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    throw new StoreError(`The store failed: ${cause instanceof Error ? cause.message : "no reason given"}`, { cause });
  }
}

/** One gate's view of a store: its keys carry the prefix, and its failures are StoreErrors. */
export function scopedStore(store: Store, prefix: string): Store {
  const start = prefix && `${prefix}:`;
  const status = store.status?.bind(store);
  return {
    stamp: () => attempt(() => store.stamp()),
    claim: (id, lifetime, now) => attempt(() => store.claim(start + id, lifetime, now)),
    status: status && ((id, lifetime, now) => attempt(() => status(start + id, lifetime, now))),
    increment: (key, window, now) => attempt(() => store.increment(start + key, window, now)),
    read: (key, now) => attempt(() => store.read(start + key, now)),
  };
}
