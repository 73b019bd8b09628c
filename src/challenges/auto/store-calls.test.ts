import { describe, expect, test } from "vitest";
import { site } from "../../../tests/support/auto-site.ts";
import { memoryStore } from "../../index.ts";

describe("store calls", () => {
  /** Counts calls, and the round trips in which they go: calls that are waiting together make one. */
  function countedSite() {
    const inner = memoryStore();
    const counts = { calls: 0, trips: 0 };
    let trip = null;
    const delayed =
      (method) =>
      async (...args) => {
        counts.calls++;
        trip ??= new Promise((resolve) => setImmediate(resolve)).then(() => {
          counts.trips++;
          trip = null;
        });
        await trip;
        return method(...args);
      };
    const store = Object.fromEntries(Object.entries(inner).map(([name, method]) => [name, delayed(method)]));
    async function cost(call) {
      Object.assign(counts, { calls: 0, trips: 0 });
      return [await call(), { ...counts }];
    }
    return { ...site({}, { store }), cost };
  }

  // The first release made 9 calls in 3 trips to issue, 3 in 3 to solve, and 1 to verify a pass.
  test.each([
    ["a quiet site", 0, { calls: 9, trips: 3 }, { calls: 4, trips: 4 }],
    ["a busy site", 40, { calls: 10, trips: 4 }, { calls: 6, trips: 4 }],
  ])("on %s", async (_title, earlier, toIssue, toSolve) => {
    const { gate, ask, visit, advance, cost } = countedSite();
    await visit(earlier);
    const [{ token }, issuing] = await cost(ask);
    const [{ pass }, solving] = await cost(() => gate.solve({ token, answer: "right" }));
    advance(2);
    const [, verifying] = await cost(() => gate.verify({ token: pass }));
    expect([issuing, solving, verifying]).toEqual([toIssue, toSolve, { calls: 1, trips: 1 }]);
  });
});
