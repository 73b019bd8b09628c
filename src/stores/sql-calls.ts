import { readFile } from "node:fs/promises";
import type { Claim, Counter } from "../core/store.ts";
import type { PostgresSql } from "../sql/postgres.ts";
import type { SqliteSql } from "../sql/sqlite.ts";
import { FUNCTION_STEPS, STEPS, WITHIN_HORIZON } from "./sql-schema.ts";
import { type TimedClaim, timelyClaims } from "./timely-claim.ts";

/** The values of a statement about one token, as $1 to $3. */
type TokenValues = [id: string, expiresAt: number, stamp: string];

/** The store's frequent operations, which each database does in its own fastest way. */
export interface SqlCalls {
  /** Brings the tables up to date. Gives the value of a new epoch's `boot` column. */
  prepare(): Promise<string>;
  epoch(): Promise<{ epoch: string }[]>;
  claim(token: TokenValues): Promise<Claim>;
  /** No row for a token that has expired. */
  status(token: TokenValues): Promise<{ spent: number }[]>;
  increment(key: string, resetAt: number, now: number): Promise<Counter[]>;
  /** No row for a counter that is absent or has ended. */
  read(key: string, now: number): Promise<Counter[]>;
}

export function postgresCalls(sql: PostgresSql): SqlCalls {
  const inTime = timelyClaims("PostgreSQL", sql.timeout);
  return {
    async prepare() {
      await sql.migrate("store", STEPS.postgres);
      await sql.migrate("store-functions", FUNCTION_STEPS);
      return "";
    },
    epoch: () => sql.call("postern_epoch", []),
    claim: (token) =>
      inTime(async (notAfter) => (await sql.call<TimedClaim>("postern_claim_until", [...token, notAfter]))[0]),
    status: (token) => sql.call("postern_status", token),
    increment: (...values) => sql.call("postern_increment", values),
    read: (...values) => sql.call("postern_count", values),
  };
}

const INSERT_ID = `INSERT INTO postern_spent (id, expires_at) SELECT $1, $2 ${WITHIN_HORIZON} ON CONFLICT DO NOTHING`;
const STATUS = `SELECT (SELECT COUNT(*) FROM postern_spent WHERE id = $1) AS spent ${WITHIN_HORIZON}`;

const COUNTER = 'count, reset_at AS "resetAt"';
const READ_COUNTER = `SELECT ${COUNTER} FROM postern_counters WHERE name = $1 AND reset_at > $2`;
const INCREMENT = `INSERT INTO postern_counters AS c VALUES ($1, 1, $2) ON CONFLICT (name) DO UPDATE SET
  count = CASE WHEN c.reset_at > $3 THEN c.count + 1 ELSE 1 END,
  reset_at = CASE WHEN c.reset_at > $3 THEN c.reset_at ELSE $2 END
  RETURNING ${COUNTER}`;

/** Linux's name for this run of the machine. Empty elsewhere. */
const bootId = (): Promise<string> => readFile("/proc/sys/kernel/random/boot_id", "utf8").catch(() => "");

export function sqliteCalls(sql: SqliteSql): SqlCalls {
  return {
    async prepare() {
      await sql.migrate("store", STEPS.sqlite);
      // A power cut can take SQLite's last commits with it, so an epoch does not outlast the machine's run.
      const boot = await bootId();
      if (boot) await sql.query("DELETE FROM postern_spent WHERE id = '' AND boot <> $1", [boot]);
      return boot;
    },
    epoch: () => sql.query("SELECT epoch FROM postern_spent WHERE id = ''"),
    claim: (token) =>
      sql.write(({ changes, rows }) => {
        if (changes(INSERT_ID, token) > 0) return "claimed";
        return rows(STATUS, token).length > 0 ? "spent" : "expired";
      }),
    status: (token) => sql.query(STATUS, token),
    increment: (...values) => sql.query(INCREMENT, values),
    read: (...values) => sql.query(READ_COUNTER, values),
  };
}
