import { expect, test } from "vitest";
import { SECRET } from "./support/gates.ts";
import { runModule } from "./support/run.ts";

const SETUP = `
  import { createGate } from "postern";
  const challenge = { name: "word", create: () => ({ state: "a", prompt: "?" }), judge: (state, typed) => state === typed };
  let skew = 0;
  const gate = createGate({ secret: "${SECRET}", challenge, now: () => Date.now() + skew });
  const heap = () => (gc(), process.memoryUsage().heapUsed / 2 ** 20);
`;

test("a new process with the same secret and a new memory store refuses old tokens", async () => {
  const token = await runModule(`${SETUP} console.log((await gate.issue()).token);`);
  const verify = `console.log((await gate.verify({ token: "${token}", answer: "a" })).reason);`;
  expect(await runModule(SETUP + verify)).toBe("expired");
});

test("a million unanswered challenges leave the heap flat", { timeout: 300_000 }, async () => {
  const growth = await runModule(
    `${SETUP}
    for (let i = 0; i < 10_000; i++) await gate.issue();
    const before = heap();
    for (let i = 0; i < 1_000_000; i++) await gate.issue();
    console.log(heap() - before);`,
    { flags: ["--expose-gc"] },
  );
  expect(Number(growth)).toBeLessThan(1);
});

test("spent tokens and counters are freed once they expire", async () => {
  const output = await runModule(
    `${SETUP}
    const pass = async (i) => gate.verify({ ...(await gate.issue({ client: { ip: "10.0." + (i >> 8) + "." + (i & 255) } })), answer: "a" });
    await pass(0);
    const before = heap();
    for (let i = 0; i < 60_000; i++) await pass(i);
    const full = heap() - before;
    skew = 601_000;
    await pass(0);
    console.log(JSON.stringify([full, heap() - before]));`,
    { flags: ["--expose-gc"] },
  );
  const [full, after] = JSON.parse(output);
  expect(after).toBeLessThan(full / 5);
});
