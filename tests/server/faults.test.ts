import { test } from "vitest";
import { BEDS } from "../../bench/faults/beds.ts";
import { faultRun } from "../../bench/faults/run.ts";
import { initdb, redisServer } from "../support/database-servers.ts";
import { describeWith, findProgram } from "../support/programs.ts";

const PLAN = { seed: "test", passes: 100, rounds: 1, timeout: 1, lanes: 3, pause: 100 };

// The runs spend most of their time waiting for a fault to end, so they go side by side.
const TOGETHER = { concurrent: true, timeout: 300_000 };

describeWith(initdb && redisServer && findProgram("prlimit"), "Redis, PostgreSQL or prlimit", "the fault run", () => {
  for (const [name, bed] of Object.entries(BEDS)) {
    test(`on ${name} no pass verifies twice, and service is back within 10 s`, TOGETHER, async ({ expect }) => {
      const { raced, acceptedOnce, acceptedTwice, recoveries } = await faultRun(bed, PLAN);
      expect(acceptedTwice).toBe(0);
      expect(acceptedOnce).toBeGreaterThan(raced / 4);
      expect(recoveries.filter(({ seconds }) => seconds > 10)).toEqual([]);
    });
  }

  test("notices servers that do not share their store", TOGETHER, async ({ expect }) => {
    const unshared = async () => ({ variables: { POSTERN_STORE: "memory" }, faults: {}, remove() {} });
    expect((await faultRun(unshared, { ...PLAN, passes: 20, rounds: 0 })).acceptedTwice).toBeGreaterThan(0);
  });
});
