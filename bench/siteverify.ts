// Siteverify on each store, and two bare Hono routes. All take turns, so that a busy machine slows them alike.
// Arguments name the stores to compare with memory. Default: all.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres, startRedis } from "../tests/support/database-servers.ts";
import { median, perSecond } from "./harness.ts";
import { load, type Run, startTarget, type Target } from "./load.ts";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;
const REQUESTS = 8000;

interface Contender {
  name: string;
  target: Target;
  route: keyof Target["ports"];
  /** `cpu` is the server process's microseconds for one request. */
  runs: (Run & { cpu: number })[];
}

const PLACES: Record<string, () => Promise<{ url: string; remove(): unknown }>> = {
  async sqlite() {
    const folder = mkdtempSync(join(tmpdir(), "postern-bench-"));
    return { url: folder, remove: () => rmSync(folder, { recursive: true }) };
  },
  redis: startRedis,
  postgres: startPostgres,
};

async function measure({ target, route }: Contender): Promise<Contender["runs"][number]> {
  const bodies = await target.bodies(REQUESTS);
  const before = await target.cpuTime();
  const run = await load(target.ports[route], bodies);
  return { ...run, cpu: ((await target.cpuTime()) - before) / REQUESTS };
}

function print({ name, runs }: Contender, memory: Contender): void {
  const [rate, p99, cpu] = (["rate", "p99", "cpu"] as const).map((key) => median(runs.map((run) => run[key])));
  const share = median(runs.map((run, round) => run.rate / memory.runs[round].rate));
  const columns = [
    perSecond(rate),
    `p99 ${p99.toFixed(1)} ms`,
    `CPU ${cpu.toFixed(0)} µs`,
    `${Math.round(share * 100)}%`,
  ];
  console.log(`  ${name.padEnd(28)}${columns.map((column) => column.padStart(14)).join("")} of memory`);
}

const target = await startTarget("memory", "");
const memory: Contender = { name: "postern, memory", target, route: "postern", runs: [] };
const contenders = [memory];
const started: { remove(): unknown }[] = [];
try {
  for (const store of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PLACES)) {
    const place = await PLACES[store]().catch(() => console.log(`  SKIPPED ${store}: its server could not be started`));
    if (!place) continue;
    started.push(place);
    contenders.push({ ...memory, name: `postern, ${store}`, target: await startTarget(store, place.url), runs: [] });
  }
  for (const route of ["parseBody", "text"] as const) {
    contenders.push({ name: `bare Hono, req.${route}()`, target, route, runs: [] });
  }
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const contender of contenders) {
      const run = await measure(contender);
      if (round >= 0) contender.runs.push(run);
    }
  }
  console.log("\nSiteverify over HTTP on loopback, 32 connections, with request metrics");
  for (const contender of contenders) print(contender, memory);
} finally {
  for (const each of new Set(contenders.map((contender) => contender.target))) each.stop();
  for (const place of started) await place.remove();
}
