import { createGate, type Gate, rotate, slide } from "postern";
import { median, runSuite, SECRET } from "./harness.ts";

const ROUNDS = 9;
const BATCH = 200;

/** Processor time, which a busy machine disturbs less than the clock. */
async function millisecondsToIssue(gate: Gate): Promise<number> {
  const rounds: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = process.cpuUsage();
    for (let i = 0; i < BATCH; i++) await gate.issue();
    const { user, system } = process.cpuUsage(start);
    rounds.push((user + system) / 1000 / BATCH);
  }
  return median(rounds);
}

const gates = [slide(), rotate()].map((challenge) => ({
  name: challenge.name,
  gate: createGate({ secret: SECRET, challenge, rateLimit: false }),
}));

await runSuite({
  title: "Issue a puzzle (a new 560×320 landscape, the sealed token and the data URI)",
  contenders: gates.map(({ name, gate }) => ({
    name,
    run: () => gate.issue(),
    bytes: async () => JSON.stringify(await gate.issue()).length,
  })),
});
for (const { name, gate } of gates) {
  console.log(`  ${name}: ${(await millisecondsToIssue(gate)).toFixed(2)} ms of processor time each`);
}
