import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { seededRandom } from "../../src/core/random.ts";
import { ANSWERABLE, installation, serves } from "../../tests/server/processes.ts";
import { freePort } from "../../tests/support/run.ts";
import type { Bed, Fault } from "./beds.ts";
import { type Load, Traffic } from "./traffic.ts";

/** Seconds without service, or without a new pass, after which the run is given up. */
const GIVE_UP = 60;

export interface Plan extends Load {
  /** Fixes the order and the lengths of the faults. The interleaving of requests is the machine's. */
  seed: string;
  passes: number;
  /** How often each fault happens. */
  rounds: number;
  /** The servers' `storeTimeout`. A fault lasts from half of it to 2.5 times it. */
  timeout: number;
}

export interface Result {
  raced: number;
  acceptedOnce: number;
  acceptedTwice: number;
  /** For each fault, the seconds from its end until both servers had served again. */
  recoveries: { fault: string; seconds: number }[];
}

/** Gives the seconds until `condition` held. */
async function until(what: string, condition: () => unknown): Promise<number> {
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  while (!(await condition())) {
    if (seconds() > GIVE_UP) throw new Error(`Waited ${GIVE_UP} s for ${what}`);
    await sleep(20);
  }
  return seconds();
}

async function runOn(bed: Bed, plan: Plan, cwd: string, onEnd: (end: () => unknown) => void): Promise<Result> {
  const variables = {
    ...ANSWERABLE,
    // The limits are on, so that counters are written too, but are too high to be reached.
    POSTERN_RATE_LIMIT_CHALLENGES: "100000000",
    POSTERN_RATE_LIMIT: "on",
    POSTERN_STORE_TIMEOUT: String(plan.timeout),
    ...bed.variables,
  };
  const { serve, addSite } = installation(variables, undefined, { cwd, onEnd });
  const site = await addSite();
  const servers = await Promise.all([0, 1].map(async () => serve("--port", String(await freePort()))));
  const randomFor = (use: string) => seededRandom(createHash("sha256").update(`${plan.seed} ${use}`).digest());
  const random = randomFor("faults");

  const faults: Record<string, Fault> = {
    ...bed.faults,
    async "kill a server"() {
      const index = random.pick([0, 1]);
      await servers[index].stop("SIGKILL");
      return async () => {
        servers[index] = await serve("--port", new URL(servers[index].url).port);
      };
    },
    async "pause a server"() {
      const { child } = random.pick(servers);
      child.kill("SIGSTOP");
      return () => child.kill("SIGCONT");
    },
  };
  const schedule = Array.from({ length: plan.rounds }, () => random.shuffle(Object.keys(faults))).flat();

  const traffic = new Traffic(servers, site, randomFor("traffic"), plan);
  onEnd(() => void traffic.stop());
  async function reach(passes: number): Promise<void> {
    for (let seen = traffic.raced; seen < passes; seen = traffic.raced)
      await until("a pass", () => traffic.raced > seen);
  }
  const recoveries: Result["recoveries"] = [];
  for (const [index, fault] of schedule.entries()) {
    await reach((plan.passes * (index + 1)) / (schedule.length + 1));
    const mend = await faults[fault](servers.map(({ child }) => child.pid));
    const racedBefore = traffic.raced;
    await sleep(plan.timeout * 1000 * (0.5 + 2 * random.float()));
    await mend();
    const bothServe = async () => (await Promise.all(servers.map((server) => serves(server, site)))).every(Boolean);
    recoveries.push({ fault, seconds: await until(`service after "${fault}"`, bothServe) });
    await traffic.replayAround(racedBefore);
  }
  await reach(plan.passes);
  await traffic.stop();
  const { raced, acceptedOnce, acceptedTwice } = traffic;
  return { raced, acceptedOnce, acceptedTwice, recoveries };
}

/** Races passes across two servers on one store, while the store and the servers are broken in turn. */
export async function faultRun(startBed: (folder: string) => Promise<Bed>, plan: Plan): Promise<Result> {
  const cwd = mkdtempSync(join(tmpdir(), "postern-faults-"));
  const endings: (() => unknown)[] = [() => rmSync(cwd, { recursive: true, force: true })];
  try {
    const bed = await startBed(cwd);
    endings.push(bed.remove);
    return await runOn(bed, plan, cwd, (end) => endings.push(end));
  } finally {
    for (const end of endings.reverse()) await end();
  }
}
