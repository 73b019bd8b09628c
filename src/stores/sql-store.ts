import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Claim, Counter, Store } from "../core/store.ts";
import type { Sql, SqlValue } from "../sql/sql.ts";
import { STEPS, WITHIN_HORIZON } from "./sql-schema.ts";
import { type Leftover, Sweeper } from "./sweeper.ts";

const BATCH = 500;

const READ_EPOCH = "SELECT epoch FROM postern_spent WHERE id = ''";
const CREATE_EPOCH = `INSERT INTO postern_spent VALUES ('', 0, $1, $2)
  ON CONFLICT (id) DO UPDATE SET epoch = postern_spent.epoch RETURNING epoch`;
const INSERT_ID = `INSERT INTO postern_spent (id, expires_at) SELECT $1, $2 ${WITHIN_HORIZON}
  ON CONFLICT DO NOTHING RETURNING 1`;

const COUNTER = 'count, reset_at AS "resetAt"';
const READ_COUNTER = `SELECT ${COUNTER} FROM postern_counters WHERE name = $1 AND reset_at > $2`;
const INCREMENT = `INSERT INTO postern_counters AS c VALUES ($1, 1, $2) ON CONFLICT (name) DO UPDATE SET
  count = CASE WHEN c.reset_at > $3 THEN c.count + 1 ELSE 1 END,
  reset_at = CASE WHEN c.reset_at > $3 THEN c.reset_at ELSE $2 END
  RETURNING ${COUNTER}`;

const idsUpTo = (time: string): string =>
  `FROM postern_spent WHERE id <> '' AND expires_at <= ${time} ORDER BY expires_at LIMIT ${BATCH}`;
const BATCH_END = `(SELECT MAX(expires_at) FROM (SELECT expires_at ${idsUpTo("$1")}) AS batch)`;
const RAISE_HORIZON = `UPDATE postern_spent SET expires_at = ${BATCH_END} WHERE id = '' AND expires_at < ${BATCH_END}`;
const OLD_IDS = `SELECT id ${idsUpTo("(SELECT expires_at FROM postern_spent WHERE id = '')")}`;
const OLD_COUNTERS = `SELECT name FROM postern_counters WHERE reset_at <= $1 ORDER BY reset_at LIMIT ${BATCH}`;
const ANYTHING = `SELECT 1 WHERE EXISTS (SELECT 1 FROM postern_counters)
  OR EXISTS (SELECT 1 FROM postern_spent WHERE id <> '')`;

/** Linux's name for this run of the machine. Empty elsewhere. */
const bootId = (): Promise<string> => readFile("/proc/sys/kernel/random/boot_id", "utf8").catch(() => "");

/** A store in a SQLite or PostgreSQL database. `close()` ends its sweeping and leaves the database open. */
export function sqlStore(sql: Sql): Store & { close(): void } {
  const postgres = sql.dialect === "postgres";
  let boot = "";
  let ready: Promise<void> | undefined;

  async function prepare(): Promise<void> {
    await sql.migrate("store", STEPS[sql.dialect]);
    if (postgres) return;
    // A power cut can take SQLite's last commits with it, so an epoch does not outlast the machine's run.
    boot = await bootId();
    if (boot) await sql.query("DELETE FROM postern_spent WHERE id = '' AND boot <> $1", [boot]);
  }

  async function query<Row>(text: string, ...values: SqlValue[]): Promise<Row[]> {
    try {
      ready ??= prepare();
      await ready;
      return await sql.query<Row>(text, values);
    } catch (error) {
      // The database that comes back may be an empty one.
      ready = undefined;
      throw error;
    }
  }

  const sweeper = new Sweeper(async (now): Promise<Leftover> => {
    const lock = postgres ? "FOR UPDATE SKIP LOCKED" : "";
    const counters = await query(
      `DELETE FROM postern_counters WHERE name IN (${OLD_COUNTERS} ${lock}) RETURNING 1`,
      now,
    );
    await query(RAISE_HORIZON, now);
    const ids = await query(`DELETE FROM postern_spent WHERE id IN (${OLD_IDS} ${lock}) RETURNING 1`);
    if (counters.length === BATCH || ids.length === BATCH) return "expired";
    return (await query(ANYTHING)).length > 0 ? "live" : "nothing";
  });

  async function claim(...values: SqlValue[]): Promise<Claim> {
    if (postgres)
      return (await query<{ claim: Claim }>("SELECT postern_claim($1, $2, $3) AS claim", ...values))[0].claim;
    if ((await query(INSERT_ID, ...values)).length > 0) return "claimed";
    return (await query(`SELECT $1 ${WITHIN_HORIZON}`, ...values)).length > 0 ? "spent" : "expired";
  }

  return {
    async stamp(): Promise<string> {
      const [row] = await query<{ epoch: string }>(READ_EPOCH);
      if (row) return row.epoch;
      return (await query<{ epoch: string }>(CREATE_EPOCH, randomBytes(9).toString("base64url"), boot))[0].epoch;
    },
    async claim(id, { stamp, expiresAt }, now): Promise<Claim> {
      const outcome = await claim(id, expiresAt, stamp);
      sweeper.touch(now);
      return outcome;
    },
    async increment(key, window, now): Promise<Counter> {
      const [counter] = await query<Counter>(INCREMENT, key, now + window, now);
      sweeper.touch(now);
      return counter;
    },
    read: async (key, now) => (await query<Counter>(READ_COUNTER, key, now))[0] ?? { count: 0, resetAt: now },
    close: () => sweeper.stop(),
  };
}
