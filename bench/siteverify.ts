import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres, startRedis } from "../tests/support/database-servers.ts";
import { median, perSecond } from "./harness.ts";
import { load, type Run, startTarget } from "./load.ts";

const ROUNDS = 7;

function print(name: string, runs: Run[], comparison = ""): void {
  const [rate, p99] = [median(runs.map((run) => run.rate)), median(runs.map((run) => run.p99))];
  console.log(
    `  ${name.padEnd(28)}${perSecond(rate).padStart(10)}   p99 ${p99.toFixed(1).padStart(5)} ms${comparison}`,
  );
}

async function measure(store: string, place: string, requests: number): Promise<void> {
  const target = await startTarget(store, place);
  const runs: Record<string, Run[]> = { postern: [], parseBody: [], text: [] };
  // The first two rounds warm up.
  for (let round = -2; round < ROUNDS; round++) {
    const bodies = await target.bodies(requests);
    for (const name of store === "memory" ? (["postern", "parseBody", "text"] as const) : (["postern"] as const)) {
      const run = await load(target.ports[name], bodies);
      if (round >= 0) runs[name].push(run);
    }
  }
  target.stop();

  print(`postern, ${store}`, runs.postern);
  for (const name of store === "memory" ? ["parseBody", "text"] : []) {
    const ratio = median(runs.postern.map(({ rate }, round) => rate / runs[name][round].rate));
    print(`bare Hono, req.${name}()`, runs[name], `  postern runs at ${ratio.toFixed(2)}×`);
  }
}

console.log("\nSiteverify over HTTP on loopback, 32 connections");
await measure("memory", "", 15_000);
const folder = mkdtempSync(join(tmpdir(), "postern-bench-"));
await measure("sqlite", folder, 4000).finally(() => rmSync(folder, { recursive: true }));
for (const [store, start] of Object.entries({ redis: startRedis, postgres: startPostgres })) {
  const server = await start().catch(() => console.log(`  SKIPPED ${store}: its server could not be started`));
  if (server) await measure(store, server.url, 3000).finally(server.remove);
}
