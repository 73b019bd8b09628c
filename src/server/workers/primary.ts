import cluster, { type Worker } from "node:cluster";
import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "../listener.ts";
import type { Family } from "../metric-families.ts";
import type { RunningServer, ServerConfig } from "../serve.ts";
import type { Log } from "../services.ts";
import { type Started, type ToPrimary, WORKER_VARIABLE } from "./messages.ts";
import { Totals, tell } from "./totals.ts";

/** Milliseconds from one start of a worker to the next in its place, so that one which keeps failing costs little. */
const RESTART_PAUSE = 1000;
/** Milliseconds between collections of the metrics. A worker that is killed loses its counts since the last. */
const COLLECT_EVERY = 5000;
/** Seconds that a worker gets beyond its own deadlines for stopping. */
const STOP_MARGIN = 2;

/** Checks that the port can be had, and makes port 0 a number that all workers and their replacements can share. */
async function resolvePort(config: ServerConfig, log: Log): Promise<number> {
  const listener = await listen((_request, response) => response.destroy(), config, log);
  await listener.close(0);
  return listener.port;
}

const exitOf = (worker: Worker): Promise<{ code: number | null; signal: string | null }> =>
  new Promise((resolve) => worker.process.once("close", (code, signal) => resolve({ code, signal })));

/**
 * Runs `count` servers on one port, as child processes of this program, and replaces any that dies. If it rejects, the
 * caller is to end the process. The workers end when this process does, however it ends.
 */
export async function serveWithWorkers(given: ServerConfig, count: number, log: Log): Promise<RunningServer> {
  if (!cluster.isPrimary) {
    throw new Error(
      'A process manager already runs this server as a cluster. Leave out "workers", or use its fork mode',
    );
  }
  const config = { ...given, port: await resolvePort(given, log) };
  const exits = new Map<Worker, Promise<unknown>>();
  const totals = new Totals();
  let restarts = 0;
  let stopping = false;

  async function allMetrics(): Promise<Family[]> {
    const help = "Workers that were replaced.";
    const name = "postern_worker_restarts_total";
    return [...(await totals.collect()), { name, type: "counter", help, combine: "sum", samples: { "": restarts } }];
  }

  /** Resolves when the new worker is listening, and rejects if it exits first. */
  function startWorker(): Promise<Started> {
    const worker = cluster.fork({ [WORKER_VARIABLE]: "1" });
    const [exit, forkedAt] = [exitOf(worker), performance.now()];
    exits.set(worker, exit);
    worker.on("error", (error) => log("error", "a worker could not be reached", { error }));
    return new Promise((resolve, reject) => {
      let failure = "A worker ended before it was listening";
      let started = false;
      worker.on("message", async (message: ToPrimary) => {
        if (message.type === "loaded") tell(worker, { type: "start", config });
        if (message.type === "failed") failure = message.message;
        if (message.type === "want-totals") tell(worker, { type: "totals", families: await allMetrics() });
        if (message.type !== "started") return;
        started = true;
        totals.add(worker);
        if (stopping) tell(worker, { type: "stop" });
        resolve(message.server);
      });
      void exit.then((status) => {
        exits.delete(worker);
        if (!started) return reject(new Error(failure));
        if (stopping) return;
        log("error", "a worker ended; starting another", status);
        void replaceWorker(forkedAt + RESTART_PAUSE - performance.now());
      });
    });
  }

  async function replaceWorker(delay: number): Promise<void> {
    await sleep(Math.max(0, delay));
    if (stopping) return;
    try {
      await startWorker();
      restarts++;
    } catch (error) {
      log("error", "a worker could not start; trying again", { error });
      void replaceWorker(RESTART_PAUSE);
    }
  }

  async function stop(): Promise<void> {
    stopping = true;
    clearInterval(collector);
    for (const worker of exits.keys()) tell(worker, { type: "stop" });
    const seconds = config.drainDelay + config.shutdownTimeout + 2 * config.storeTimeout + STOP_MARGIN;
    const deadline = setTimeout(() => {
      log("warn", "workers that did not stop were killed");
      for (const worker of exits.keys()) worker.process.kill("SIGKILL");
    }, seconds * 1000);
    await Promise.all(exits.values());
    clearTimeout(deadline);
  }

  const results = await Promise.allSettled(Array.from({ length: count }, startWorker));
  const servers = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  if (servers.length === 0) throw (results[0] as PromiseRejectedResult).reason;
  // One that did start may have made the console's password, which would be lost if this process gave up.
  for (const result of results) {
    if (result.status === "fulfilled") continue;
    log("error", "a worker could not start; trying again", { error: result.reason });
    void replaceWorker(RESTART_PAUSE);
  }
  const collector = setInterval(() => void totals.collect(), COLLECT_EVERY);
  return { ...servers[0], admin: servers.find(({ admin }) => admin)?.admin, stop };
}
