import { expect, onTestFinished, test, vi } from "vitest";
import { memoryStore } from "../stores/memory.ts";
import { reserveAttempt } from "./attempts.ts";

// One node of a cluster can lose the count of finished attempts while another keeps that of started ones.
test("when places are lost, all who wait go ahead after one stall, not one after each", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const store = memoryStore();
  const reserve = () => reserveAttempt(store, (name) => name, 10, 0);
  for (let lost = 0; lost < 500; lost++) await store.increment("started-0", 60_000, 0);

  let finished = 0;
  for (let waiter = 0; waiter < 16; waiter++) {
    reserve().then((attempt) => attempt.finish().then(() => finished++));
    await vi.advanceTimersByTimeAsync(150);
  }
  expect(finished).toBe(0);
  await vi.advanceTimersByTimeAsync(1000);
  expect(finished).toBe(16);
});
