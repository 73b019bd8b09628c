import { randomBytes } from "node:crypto";
import type { Claim, ClaimStatus, Counter, Store } from "../core/store.ts";
import type { PostgresSql } from "../sql/postgres.ts";
import type { SqlValue } from "../sql/sql.ts";
import type { SqliteSql } from "../sql/sqlite.ts";
import { postgresCalls, sqliteCalls } from "./sql-calls.ts";
import { type Leftover, Sweeper } from "./sweeper.ts";

const BATCH = 500;

const CREATE_EPOCH = `INSERT INTO postern_spent VALUES ('', 0, $1, $2)
  ON CONFLICT (id) DO UPDATE SET epoch = postern_spent.epoch RETURNING epoch`;

const idsUpTo = (time: string): string =>
  `FROM postern_spent WHERE id <> '' AND expires_at <= ${time} ORDER BY expires_at LIMIT ${BATCH}`;
const BATCH_END = `(SELECT MAX(expires_at) FROM (SELECT expires_at ${idsUpTo("$1")}) AS batch)`;
const RAISE_HORIZON = `UPDATE postern_spent SET expires_at = ${BATCH_END} WHERE id = '' AND expires_at < ${BATCH_END}`;
const OLD_IDS = `SELECT id ${idsUpTo("(SELECT expires_at FROM postern_spent WHERE id = '')")}`;
const OLD_COUNTERS = `SELECT name FROM postern_counters WHERE reset_at <= $1 ORDER BY reset_at LIMIT ${BATCH}`;
const ANYTHING = `SELECT 1 WHERE EXISTS (SELECT 1 FROM postern_counters)
  OR EXISTS (SELECT 1 FROM postern_spent WHERE id <> '')`;

/** Whether a table or a function is absent, in PostgreSQL's codes or in SQLite's words. */
const lacksSchema = ({ code, message }: NodeJS.ErrnoException): boolean =>
  code === "42P01" || code === "42883" || message.includes("no such table");

/** A store in a SQLite or PostgreSQL database. `close()` ends its sweeping and leaves the database open. */
export function sqlStore(sql: SqliteSql | PostgresSql): Store & { close(): void } {
  const calls = sql.dialect === "postgres" ? postgresCalls(sql) : sqliteCalls(sql);
  let preparing: Promise<string> | undefined;

  async function whenPrepared<T>(work: (boot: string) => Promise<T>): Promise<T> {
    preparing ??= calls.prepare().catch((error: unknown) => {
      preparing = undefined;
      throw error;
    });
    const boot = await preparing;
    try {
      return await work(boot);
    } catch (error) {
      // The database that comes back after an outage may be an empty one.
      if (lacksSchema(error as Error)) preparing = undefined;
      throw error;
    }
  }

  const query = (text: string, ...values: SqlValue[]): Promise<unknown[]> =>
    whenPrepared(() => sql.query(text, values));

  const sweeper = new Sweeper(async (now): Promise<Leftover> => {
    const lock = sql.dialect === "postgres" ? "FOR UPDATE SKIP LOCKED" : "";
    const counters = await query(
      `DELETE FROM postern_counters WHERE name IN (${OLD_COUNTERS} ${lock}) RETURNING 1`,
      now,
    );
    await query(RAISE_HORIZON, now);
    const ids = await query(`DELETE FROM postern_spent WHERE id IN (${OLD_IDS} ${lock}) RETURNING 1`);
    if (counters.length === BATCH || ids.length === BATCH) return "expired";
    return (await query(ANYTHING)).length > 0 ? "live" : "nothing";
  });

  return {
    stamp: () =>
      whenPrepared(async (boot) => {
        const [row] = await calls.epoch();
        if (row) return row.epoch;
        const [created] = await sql.query<{ epoch: string }>(CREATE_EPOCH, [
          randomBytes(9).toString("base64url"),
          boot,
        ]);
        return created.epoch;
      }),
    async claim(id, { stamp, expiresAt }, now): Promise<Claim> {
      const outcome = await whenPrepared(() => calls.claim([id, expiresAt, stamp]));
      sweeper.touch(now);
      return outcome;
    },
    async status(id, { stamp, expiresAt }): Promise<ClaimStatus> {
      const [row] = await whenPrepared(() => calls.status([id, expiresAt, stamp]));
      if (!row) return "expired";
      return row.spent > 0 ? "spent" : "unspent";
    },
    async increment(key, window, now): Promise<Counter> {
      const [counter] = await whenPrepared(() => calls.increment(key, now + window, now));
      sweeper.touch(now);
      return counter;
    },
    read: async (key, now) => (await whenPrepared(() => calls.read(key, now)))[0] ?? { count: 0, resetAt: now },
    close: () => sweeper.stop(),
  };
}
