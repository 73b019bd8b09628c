import { describe, expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { storeConformance } from "../testing/index.ts";
import { memoryStore } from "./memory.ts";

describe("conformance", () => {
  for (const { name, run } of storeConformance({ create: memoryStore, forget: () => memoryStore() })) {
    test(name, () => expect(run()).resolves.toBeUndefined());
  }

  test("the suite catches a store that reopens tokens", async () => {
    const create = () => ({ ...memoryStore(), claim: async () => "claimed" });
    const results = await Promise.allSettled(storeConformance({ create, forget: create }).map(({ run }) => run()));
    expect(results.filter(({ status }) => status === "rejected")).toHaveLength(7);
  });
});

test("eviction at the size cap never makes a spent token valid again", async () => {
  const { gate } = testGate({ store: memoryStore({ maxTokens: 10 }) });
  const attempts = [];
  for (let i = 0; i < 100; i++) {
    attempts.push({ token: (await gate.issue()).token, answer: "sesame" });
    expect(await outcome(gate.verify(attempts[i]))).toBe("ok");
  }
  const replays = await Promise.all(attempts.map((attempt) => outcome(gate.verify(attempt))));
  expect(replays).toEqual([...Array(90).fill("expired"), ...Array(10).fill("spent")]);
});

test("expired ids make room without touching live tokens", async () => {
  const store = memoryStore({ maxTokens: 2 });
  const patient = { stamp: await store.stamp(), expiresAt: 1000 };
  for (let now = 0; now < 100; now += 10) {
    await store.claim(`id${now}`, { stamp: await store.stamp(), expiresAt: now + 5 }, now);
  }
  expect(await store.claim("patient", patient, 100)).toBe("claimed");
});

test("counters are bounded, and a flood of short ones leaves a lock-out alone", async () => {
  const store = memoryStore({ maxCounters: 10 });
  await store.increment("lock", 300_000, 0);
  for (let i = 0; i < 100; i++) await store.increment(`client${i}`, 60_000, 0);
  const counts = await Promise.all(["lock", "client89", "client90"].map((key) => store.read(key, 1)));
  expect(counts.map(({ count }) => count)).toEqual([1, 0, 1]);
});
