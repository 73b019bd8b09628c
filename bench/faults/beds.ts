// The stores of the fault run, and the ways to break each.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { startPostgres, startRedis } from "../../tests/support/database-servers.ts";
import { startCluster } from "../../tests/support/redis-groups.ts";
import { run } from "../../tests/support/run.ts";

/** Breaks something, and gives the function that mends it. `pids` are the two servers' processes. */
export type Fault = (pids: number[]) => Promise<() => unknown>;

export interface Bed {
  /** The servers' settings. */
  variables: Record<string, string>;
  faults: Record<string, Fault>;
  remove(): unknown;
}

type Redis = Awaited<ReturnType<typeof startRedis>>;

const fault =
  (begin: (pids: number[]) => unknown, end: (pids: number[]) => unknown = () => {}): Fault =>
  async (pids) => {
    await begin(pids);
    return () => end(pids);
  };

async function sqlite(folder: string): Promise<Bed> {
  let database: Database.Database | undefined;
  function execute(text: string): void {
    database ??= new Database(join(folder, "postern-data/postern.db"), { timeout: 10_000 });
    database.exec(text);
  }
  // With this limit every write to a file fails, as on a full disk.
  const limitFiles = (size: string) => (pids: number[]) =>
    Promise.all(pids.map((pid) => run("prlimit", [`--pid=${pid}`, `--fsize=${size}:`])));
  return {
    variables: {},
    faults: {
      flush: fault(() => execute("DELETE FROM postern_spent")),
      full: fault(limitFiles("0"), limitFiles("unlimited")),
      lock: fault(
        () => execute("BEGIN IMMEDIATE"),
        () => execute("COMMIT"),
      ),
    },
    remove: () => database?.close(),
  };
}

function redisFaults(node: Redis): Record<string, Fault> {
  const send =
    (...words: (string | number)[]) =>
    () =>
      node.command(...words);
  return {
    // It comes back with a snapshot that lacks the newest ids.
    kill: fault(
      () =>
        node
          .command("SAVE")
          .then(() => sleep(100))
          .then(node.crash),
      node.start,
    ),
    pause: fault(node.pause, node.resume),
    flush: fault(node.flush),
    full: fault(send("CONFIG", "SET", "maxmemory", 1), send("CONFIG", "SET", "maxmemory", 0)),
    lock: fault(send("CLIENT", "PAUSE", 600_000, "WRITE"), send("CLIENT", "UNPAUSE")),
  };
}

async function redis(): Promise<Bed> {
  const node = await startRedis();
  return { variables: { POSTERN_REDIS: node.url }, faults: redisFaults(node), remove: node.remove };
}

async function cluster(): Promise<Bed> {
  const { url, nodes, ownerOf, remove } = await startCluster();
  const owner = await ownerOf("postern:v1:spent");
  const { kill } = redisFaults(nodes.find((node) => node !== owner));
  return { variables: { POSTERN_REDIS: url }, faults: { ...redisFaults(owner), "kill another node": kill }, remove };
}

async function postgres(): Promise<Bed> {
  const server = await startPostgres();
  return {
    variables: { POSTERN_DATABASE: server.url },
    faults: {
      kill: fault(server.crash, server.start),
      pause: fault(server.pause, server.resume),
      flush: fault(() => server.query("TRUNCATE postern_spent")),
      // Hosted services make a database read-only when its disk is full.
      full: fault(
        () => server.setReadOnly(true),
        () => server.setReadOnly(false),
      ),
      lock: () => server.lock("postern_spent, postern_counters"),
    },
    remove: server.remove,
  };
}

/** Each takes the folder that the servers run in. */
export const BEDS: Record<string, (folder: string) => Promise<Bed>> = { sqlite, redis, cluster, postgres };
