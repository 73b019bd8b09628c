// Two servers race passes on each store, under kills, pauses, flushes, a full store and locks. Linux only.
// Usage: tsx bench/faults.ts [--passes N] [--rounds N] [--seed TEXT] [sqlite] [redis] [cluster] [postgres]
import { parseArgs } from "node:util";
import { BEDS } from "./faults/beds.ts";
import { faultRun } from "./faults/run.ts";

/** Seconds after a fault's end by which service must be back. */
const RECOVERY_TARGET = 10;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    passes: { type: "string", default: "100000" },
    rounds: { type: "string", default: "3" },
    seed: { type: "string", default: "1" },
  },
});
const plan = {
  seed: values.seed,
  passes: Number(values.passes),
  rounds: Number(values.rounds),
  timeout: 2,
  lanes: 16,
  pause: 0,
};
const names = positionals.length > 0 ? positionals : Object.keys(BEDS);
if (!names.every((name) => name in BEDS) || !(plan.passes >= 1 && plan.rounds >= 1)) {
  throw new Error(`--passes and --rounds take numbers from 1, and the stores are: ${Object.keys(BEDS).join(", ")}`);
}

console.log(`\nTwo servers under faults, seed ${plan.seed}`);
for (const name of names) {
  const { raced, acceptedOnce, acceptedTwice, recoveries } = await faultRun(BEDS[name], plan);
  const [slowest] = recoveries.toSorted((a, b) => b.seconds - a.seconds);
  console.log(
    `  ${name.padEnd(9)}${raced} passes raced, ${acceptedOnce} accepted once, ${acceptedTwice} twice; ` +
      `${recoveries.length} faults, slowest recovery ${slowest.seconds.toFixed(1)} s (${slowest.fault})`,
  );
  if (acceptedTwice > 0 || slowest.seconds > RECOVERY_TARGET) process.exitCode = 1;
}
