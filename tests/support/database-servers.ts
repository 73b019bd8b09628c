import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import pg from "pg";
import { findProgram } from "./programs.ts";
import { freePort, run, start } from "./run.ts";

const DEBIAN = "/usr/lib/postgresql";
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
export const initdb = findProgram(...versions.map((version) => join(DEBIAN, version, "bin/initdb")), "initdb");
export const redisServer = findProgram("redis-server");

/**
 * A server that keeps its port and folder across restarts: `start`, `stop`, `crash` (no clean shutdown), `restart`,
 * `pause` (frozen, with its connections open), `resume`, and `remove` at the end.
 */
async function control({ folder, launch, ready, stopSignal, crashSignal, workers = async () => [] }) {
  let running = null;
  let paused = [];
  const signal = (pids, name) => {
    for (const pid of pids) {
      try {
        process.kill(pid, name);
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    }
  };
  const server = {
    async start() {
      running ??= launch();
      await running.until(ready);
    },
    async stop(how = stopSignal) {
      server.resume();
      await running?.stop(how);
      running = null;
    },
    crash: () => server.stop(crashSignal),
    restart: () => server.stop().then(server.start),
    async pause() {
      paused = [running.child.pid, ...(await workers())];
      signal(paused, "SIGSTOP");
    },
    resume: () => signal(paused.splice(0), "SIGCONT"),
    async remove() {
      await server.crash();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}

/** A private Redis, with `url`, `port`, `command(...words)` and `flush()`. It writes a snapshot only on SAVE. */
export async function startRedis(flags = []) {
  const folder = mkdtempSync(join(tmpdir(), "postern-redis-"));
  const port = await freePort();
  const command = (...words) => run("redis-cli", ["-h", "127.0.0.1", "-p", port, ...words].map(String));
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--dir", folder, "--save", "", ...flags];
  const server = await control({
    folder,
    launch: () => start(redisServer, args),
    ready: async () => (await command("PING")) === "PONG",
    stopSignal: "SIGTERM",
    crashSignal: "SIGKILL",
  });
  return { ...server, port, url: `redis://127.0.0.1:${port}`, command, flush: () => command("FLUSHALL") };
}

/** A private PostgreSQL, with `url`, `port`, `query(text, values)` and `flush()`, which drops every table. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "postern-postgres-"));
  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const options = { cwd: folder };
  // PostgreSQL refuses to run as root.
  if (process.getuid?.() === 0) {
    options.uid = Number(await run("id", ["-u", "postgres"]));
    options.gid = Number(await run("id", ["-g", "postgres"]));
    chownSync(folder, options.uid, options.gid);
  }
  await run(initdb, ["-D", folder, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"], options);

  async function query(text, values) {
    const client = new pg.Client(url).on("error", () => {});
    await client.connect();
    return (await client.query(text, values).finally(() => client.end())).rows;
  }
  const args = ["-D", folder, "-h", "127.0.0.1", "-p", String(port), "-k", "", "-c", "fsync=off"];
  const server = await control({
    folder,
    launch: () => start(join(dirname(initdb), "postgres"), args, options),
    ready: () => query("SELECT 1"),
    stopSignal: "SIGINT",
    crashSignal: "SIGQUIT",
    workers: async () =>
      (await query("SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()")).map(({ pid }) => pid),
  });
  return { ...server, port, url, query, flush: () => query("DROP SCHEMA public CASCADE; CREATE SCHEMA public") };
}
