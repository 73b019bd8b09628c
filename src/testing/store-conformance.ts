import type { Awaitable } from "../core/challenge.ts";
import type { Lifetime, Store } from "../core/store.ts";
import { type ConformanceCheck, expectSame } from "./conformance.ts";

export interface StoreSubject {
  /** A store with nothing in it. Called once per check. */
  create(): Awaitable<Store>;
  /** Makes the store lose its data, as a restart or a flush would, and gives the store to go on with. */
  forget(store: Store): Awaitable<Store>;
}

const MINUTE = 60_000;

const lifetime = async (store: Store, now: number): Promise<Lifetime> => ({
  stamp: await store.stamp(),
  expiresAt: now + MINUTE,
});

const times = <T>(count: number, call: (index: number) => Promise<T>): Promise<T[]> =>
  Promise.all(Array.from({ length: count }, (_, index) => call(index)));

/** Claims the id `a`, then gives the store reason to remove it: many claims from a clock that is an hour ahead. */
async function claimThenSweep(store: Store, life: Lifetime, now: number): Promise<void> {
  const ahead = now + 60 * MINUTE;
  await store.claim("a", life, now);
  await times(200, async (index) => store.claim(`later-${index}`, await lifetime(store, ahead), ahead));
}

type Check<Tested> = (store: Tested, now: number, subject: StoreSubject) => Promise<void>;

const CHECKS: Record<string, Check<Store>> = {
  async "accepts the first token after a first start, once"(store, now) {
    const life = await lifetime(store, now);
    expectSame(await store.claim("a", life, now), "claimed", "first claim");
    expectSame(await store.claim("a", life, now), "spent", "second claim");
  },

  async "keeps ids apart, letter case and odd characters included"(store, now) {
    const life = await lifetime(store, now);
    for (const id of ["a", "A", "app:a", "a ", "'; --", "ключ"]) {
      expectSame(await store.claim(id, life, now), "claimed", `claim of ${id}`);
    }
  },

  async "lets exactly one of 100 racing claims win"(store, now) {
    const life = await lifetime(store, now);
    const outcomes = await times(100, () => store.claim("a", life, now));
    expectSame(outcomes.filter((outcome) => outcome === "claimed").length, 1, "winners");
  },

  async "remembers an id to the end of its life"(store, now) {
    const life = await lifetime(store, now);
    const late = life.expiresAt - 1;
    await store.claim("a", life, now);
    await store.claim("b", await lifetime(store, late), late);
    expectSame(await store.claim("a", life, late), "spent", "late replay");
  },

  async "does not reopen an expired id for a replica whose clock is behind"(store, now) {
    const life = await lifetime(store, now);
    await claimThenSweep(store, life, now);
    expectSame((await store.claim("a", life, now + 1)) === "claimed", false, "replay accepted");
  },

  async "refuses older tokens after losing its data, and accepts newer ones"(store, now, subject) {
    // Issued by a replica whose clock is ahead, so that no comparison of times could tell its age.
    const life = await lifetime(store, now + 5000);
    await store.claim("a", life, now + 5000);
    const emptied = await subject.forget(store);
    expectSame(await emptied.claim("a", life, now), "expired", "replay");
    expectSame(await emptied.claim("b", await lifetime(emptied, now), now), "claimed", "new token");
    expectSame(await emptied.claim("a", life, now), "expired", "replay after a new token");
  },

  async "counts 100 racing increments one by one"(store, now) {
    const counts = (await times(100, () => store.increment("k", MINUTE, now))).map(({ count }) => count);
    expectSame([new Set(counts).size, Math.max(...counts)], [100, 100], "distinct counts and the highest");
  },

  async "keeps a counter's window fixed, then starts anew"(store, now) {
    const summary = async (at: number): Promise<number[]> => {
      const { count, resetAt } = await store.increment("k", MINUTE, at);
      return [count, resetAt];
    };
    expectSame(await summary(now), [1, now + MINUTE], "first");
    expectSame(await summary(now + MINUTE - 1), [2, now + MINUTE], "within the window");
    expectSame(await summary(now + MINUTE), [1, now + 2 * MINUTE], "after the window");
  },

  async "keeps counters apart from each other and from ids"(store, now) {
    const life = await lifetime(store, now);
    for (const key of ["a", "A", "a ", "'; --", "ключ", "spent"]) {
      expectSame((await store.increment(key, MINUTE, now)).count, 1, `count of ${key}`);
      expectSame(await store.claim(key, life, now), "claimed", `claim of ${key}`);
    }
  },

  async "takes times with fractions, and windows of a year"(store, now) {
    const year = 365 * 24 * 60 * MINUTE;
    expectSame(await store.claim("a", await lifetime(store, now + 0.5), now + 0.5), "claimed", "claim");
    await store.increment("k", year + 0.25, now + 0.5);
    expectSame((await store.read("k", now + year - 1)).count, 1, "count near the window's end");
  },

  async "keeps a counter of 30 days while shorter ones and ids expire"(store, now) {
    const month = 30 * 24 * 60 * MINUTE;
    const late = now + month - 1;
    await Promise.all([store.increment("long", month, now), store.increment("short", MINUTE, now)]);
    await times(20, async (index) => {
      await store.claim(`later-${index}`, await lifetime(store, late), late);
      await store.increment(`later-${index}`, MINUTE, late);
    });
    expectSame((await store.increment("long", month, late)).count, 2, "count near the window's end");
  },

  async "reads a counter without changing it"(store, now) {
    expectSame((await store.read("k", now)).count, 0, "absent");
    expectSame((await store.increment("k", MINUTE, now)).count, 1, "after a read");
    const { count, resetAt } = await store.read("k", now);
    expectSame([count, resetAt], [1, now + MINUTE], "present");
    expectSame((await store.read("other", now)).count, 0, "another key");
    expectSame((await store.read("k", now + MINUTE)).count, 0, "after the window");
  },
};

const STATUS_CHECKS: Record<string, Check<Required<Store>>> = {
  async "status tells spent from unspent, and claims nothing"(store, now) {
    const life = await lifetime(store, now);
    expectSame(await times(2, () => store.status("a", life, now)), ["unspent", "unspent"], "before the claim");
    expectSame(await store.claim("a", life, now), "claimed", "claim");
    expectSame(await store.status("a", life, now), "spent", "after the claim");
    expectSame(await store.status("A", life, now), "unspent", "another id");
  },

  async "status gives expired for older tokens after a loss of data"(store, now, subject) {
    const life = await lifetime(store, now + 5000);
    await store.claim("a", life, now + 5000);
    const emptied = await subject.forget(store);
    expectSame(await emptied.status?.("a", life, now), "expired", "spent token");
    expectSame(await emptied.status?.("b", await lifetime(emptied, now), now), "unspent", "new token");
    expectSame(await emptied.status?.("c", life, now), "expired", "unspent token, after a new one");
  },

  async "status does not call a swept id unspent"(store, now) {
    const life = await lifetime(store, now);
    await claimThenSweep(store, life, now);
    expectSame((await store.status("a", life, now + 1)) === "unspent", false, "called unspent");
  },
};

const hasStatus = (store: Store): store is Required<Store> => store.status !== undefined;

/**
 * The checks that every `Store` must pass, for any test runner. Those of the optional `status` pass at once for a
 * store without it.
 *
 * @example
 * ```ts
 * import { test } from "node:test";
 * import { memoryStore } from "postern";
 * import { storeConformance } from "postern/testing";
 *
 * const checks = storeConformance({ create: () => memoryStore(), forget: () => memoryStore() });
 * for (const { name, run } of checks) test(name, run);
 * ```
 */
export function storeConformance(subject: StoreSubject): ConformanceCheck[] {
  const required = Object.entries(CHECKS).map(([name, check]) => ({
    name,
    run: async () => check(await subject.create(), Date.now(), subject),
  }));
  const optional = Object.entries(STATUS_CHECKS).map(([name, check]) => ({
    name,
    async run() {
      const store = await subject.create();
      if (hasStatus(store)) await check(store, Date.now(), subject);
    },
  }));
  return [...required, ...optional];
}
