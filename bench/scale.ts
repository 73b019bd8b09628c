// Whether time stays flat as spent tokens pile up, and whether memory levels off under steady load.
import { type Challenge, createGate } from "postern";
import { median, SECRET } from "./harness.ts";
import { load, startTarget } from "./load.ts";

const BATCH = 5000;
const SOAK_SECONDS = 90;
const SOAK_TTL = "10";

const challenge: Challenge = { name: "free", create: () => ({ state: null, prompt: "" }), judge: () => true };
const gate = createGate({ secret: SECRET, challenge, ttl: 3600 });

/** Microseconds per verification. */
async function spendBatch(): Promise<number> {
  const tokens: string[] = [];
  for (let i = 0; i < BATCH; i++) tokens.push((await gate.issue()).token);
  const start = performance.now();
  for (const token of tokens)
    if (!(await gate.verify({ token, answer: "a" })).ok) throw new Error("A fresh token was refused");
  return ((performance.now() - start) * 1000) / BATCH;
}

console.log("\nVerify with the memory store (median of the last 50,000)");
const times: number[] = [];
for (let spent = BATCH; spent <= 1_000_000; spent += BATCH) {
  times.push(await spendBatch());
  if (![100_000, 250_000, 500_000, 1_000_000].includes(spent)) continue;
  globalThis.gc?.();
  const heap = Math.round(process.memoryUsage().heapUsed / 1e6);
  console.log(
    `  ${spent.toLocaleString("en").padStart(9)} spent: ${median(times.slice(-10)).toFixed(1)} µs, heap ${heap} MB`,
  );
}

console.log(`\nSiteverify on loopback for ${SOAK_SECONDS} s, with passes that live ${SOAK_TTL} s`);
const target = await startTarget("memory", "", SOAK_TTL);
const start = performance.now();
let requests = 0;
for (let mark = 15; mark <= SOAK_SECONDS; mark += 15) {
  for (; performance.now() - start < mark * 1000; requests += BATCH)
    await load(target.ports.postern, await target.bodies(BATCH));
  const { heapUsed, rss } = await target.memory();
  console.log(
    `  ${mark} s, ${requests.toLocaleString("en")} requests: heap ${Math.round(heapUsed / 1e6)} MB, resident ${Math.round(rss / 1e6)} MB`,
  );
}
target.stop();
