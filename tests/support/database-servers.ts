import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import pg from "pg";
import { findProgram } from "./programs.ts";
import { freePort, run, start } from "./run.ts";

const DEBIAN = "/usr/lib/postgresql";
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
export const initdb = findProgram(...versions.map((version) => join(DEBIAN, version, "bin/initdb")), "initdb");
export const redisServer = findProgram("redis-server");
export const pgbouncer = findProgram("pgbouncer", "/usr/sbin/pgbouncer");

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

/**
 * A private Redis, with `url`, `port`, `command(...words)` and `flush()`. It writes a snapshot only on SAVE.
 * `settings` is the text of its configuration file, which a sentinel must have.
 */
export async function startRedis(flags = [], settings = "") {
  const folder = mkdtempSync(join(tmpdir(), "postern-redis-"));
  const port = await freePort();
  const command = (...words) => run("redis-cli", ["-h", "127.0.0.1", "-p", port, ...words].map(String));
  const file = join(folder, "redis.conf");
  writeFileSync(file, settings);
  const args = [file, "--bind", "127.0.0.1", "--port", String(port), "--dir", folder, "--save", "", ...flags];
  const server = await control({
    folder,
    launch: () => start(redisServer, args),
    ready: async () => /^(?:PONG|NOAUTH)/.test(await command("PING")),
    stopSignal: "SIGTERM",
    crashSignal: "SIGKILL",
  });
  return { ...server, port, url: `redis://127.0.0.1:${port}`, command, flush: () => command("FLUSHALL") };
}

/** Options to run a program in `folder`. PostgreSQL and PgBouncer refuse to run as root. */
async function unprivileged(folder) {
  if (process.getuid?.() !== 0) return { cwd: folder };
  const [uid, gid] = [Number(await run("id", ["-u", "postgres"])), Number(await run("id", ["-g", "postgres"]))];
  chownSync(folder, uid, gid);
  return { cwd: folder, uid, gid };
}

/**
 * A private PostgreSQL, with `url`, `port`, `query(text, values)`, `flush()`, which drops every table,
 * `setReadOnly(boolean)`, and `lock(tables)`, which gives the function that unlocks them.
 */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "postern-postgres-"));
  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const options = await unprivileged(folder);
  await run(initdb, ["-D", folder, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"], options);

  async function connect() {
    const client = new pg.Client(url).on("error", () => {});
    await client.connect();
    return client;
  }
  async function query(text, values) {
    const client = await connect();
    return (await client.query(text, values).finally(() => client.end())).rows;
  }
  async function setReadOnly(value) {
    await query(`ALTER SYSTEM SET default_transaction_read_only = ${value}`);
    await query("SELECT pg_reload_conf()");
  }
  async function lock(tables) {
    const client = await connect();
    await client.query(`BEGIN; LOCK ${tables}`);
    return () => client.end();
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
  return {
    ...server,
    port,
    url,
    query,
    lock,
    setReadOnly,
    flush: () => query("DROP SCHEMA public CASCADE; CREATE SCHEMA public"),
  };
}

/** A PgBouncer in transaction mode before a server from `startPostgres`, with `url`. It has two back ends. */
export async function startPgBouncer(postgres) {
  const folder = mkdtempSync(join(tmpdir(), "postern-pgbouncer-"));
  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const options = await unprivileged(folder);
  const settings = [
    "[databases]",
    `postgres = host=127.0.0.1 port=${postgres.port} user=postgres`,
    "[pgbouncer]",
    `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =`,
    "auth_type = any\npool_mode = transaction\ndefault_pool_size = 2\n",
  ];
  writeFileSync(join(folder, "pgbouncer.ini"), settings.join("\n"), { mode: 0o644 });
  const server = await control({
    folder,
    launch: () => start(pgbouncer, ["pgbouncer.ini"], options),
    async ready() {
      const client = new pg.Client(url).on("error", () => {});
      await client.connect();
      return client.query("SELECT 1").finally(() => client.end());
    },
    stopSignal: "SIGTERM",
    crashSignal: "SIGKILL",
  });
  return { ...server, url };
}
