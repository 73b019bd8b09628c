import Cap from "@cap.js/server";
import { createChallenge, solveChallenge, verifySolution } from "altcha-lib";
import { deriveKey } from "altcha-lib/algorithms/pbkdf2";
import { createGate, work } from "postern";
import { answerFor } from "postern/testing";
import { runSuite, SECRET } from "./harness.ts";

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
const solved: { token: string; answer: string }[] = [];
// With a key signature, which is ALTCHA's cheapest way to verify. It keeps no record, so one solution serves.
const signed = { ...altcha, hmacKeySignatureSecret: `${SECRET}, too` };
const challenge = await createChallenge({ ...signed, counter: 3 });
const solution = await solveChallenge({ challenge, deriveKey });

function demand(passed: boolean): void {
  if (!passed) throw new Error("A right answer was refused");
}

await runSuite({
  title: "Verify a proof of work (postern claims the token; altcha-lib does not)",
  contenders: [
    {
      name: "postern",
      async prepare(count) {
        for (let i = 0; i < count; i++) {
          const { token } = await verifier.issue();
          solved.push({ token, answer: await answerFor(verifier, token) });
        }
      },
      run: async () => demand((await verifier.verify(solved.pop() ?? {})).ok),
    },
    {
      name: "altcha-lib",
      run: async () => demand((await verifySolution({ ...signed, challenge, solution })).verified),
    },
  ],
});
