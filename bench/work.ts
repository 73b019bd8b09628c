import Cap from "@cap.js/server";
import { createChallenge, solveChallenge, verifySolution } from "altcha-lib";
import { deriveKey } from "altcha-lib/algorithms/pbkdf2";
import { createGate, type Gate, work } from "postern";
import { answerFor } from "postern/testing";
import { type Contender, median, runSuite, SECRET } from "./harness.ts";

const issuer = createGate({ secret: SECRET, challenge: work() });
const cap = new Cap({ noFSState: true });
const altcha = { algorithm: "PBKDF2/SHA-256", cost: 5000, deriveKey, hmacSignatureSecret: SECRET };

await runSuite({
  title: "Issue a proof of work",
  contenders: [
    { name: "postern", run: () => issuer.issue() },
    { name: "@cap.js/server", run: () => cap.createChallenge() },
    // Without a chosen counter, which is ALTCHA's cheapest way to issue.
    { name: "altcha-lib", run: () => createChallenge(altcha) },
  ],
});

// The default number of puzzles. Their difficulty makes no difference to verifying, only to preparing.
const verifier = createGate({ secret: SECRET, challenge: work({ bits: 1 }) });
// With a key signature, which is ALTCHA's cheapest way to verify. It keeps no record, so one solution serves.
const signed = { ...altcha, hmacKeySignatureSecret: `${SECRET}, too` };
const challenge = await createChallenge({ ...signed, counter: 3 });
const solution = await solveChallenge({ challenge, deriveKey });

function demand(passed: boolean): void {
  if (!passed) throw new Error("A right answer was refused");
}

function verifying(name: string, gate: Gate): Contender {
  const solved: { token: string; answer: string }[] = [];
  return {
    name,
    async prepare(count) {
      for (let i = 0; i < count; i++) {
        const { token } = await gate.issue();
        solved.push({ token, answer: await answerFor(gate, token) });
      }
    },
    run: async () => demand((await gate.verify(solved.pop() ?? {})).ok),
  };
}

await runSuite({
  title: "Verify a proof of work (postern claims the token; altcha-lib does not)",
  contenders: [
    verifying("postern", verifier),
    {
      name: "altcha-lib",
      run: async () => demand((await verifySolution({ ...signed, challenge, solution })).verified),
    },
  ],
});

// Preparing an answer takes a hundred times as long as verifying it, which is too slow for a suite.
const memoryHard = createGate({ secret: SECRET, challenge: work({ algorithm: "argon2id", bits: 1 }) });
const prepared: { mine: string; other: string; answer: string }[] = [];
while (prepared.length < 41) {
  const [mine, other] = [await memoryHard.issue(), await memoryHard.issue()];
  prepared.push({ mine: mine.token, other: other.token, answer: await answerFor(memoryHard, mine) });
}

async function millisecondsToVerify(token: string, answer: string, expected: boolean): Promise<number> {
  const start = performance.now();
  const { ok } = await memoryHard.verify({ token, answer });
  if (ok !== expected) throw new Error("A memory-hard answer was misjudged");
  return performance.now() - start;
}

const right: number[] = [];
const unproven: number[] = [];
for (const { mine, other, answer } of prepared) {
  right.push(await millisecondsToVerify(mine, answer, true));
  unproven.push(await millisecondsToVerify(other, answer, false));
}
console.log("\nVerify memory-hard work, median of 41");
console.log(`  a right answer  ${median(right).toFixed(2)} ms\n  without a proof ${median(unproven).toFixed(2)} ms`);
