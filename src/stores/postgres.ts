import { type TimeoutOptions, timeoutOf } from "../core/deadline.ts";
import { optionChecker } from "../core/options.ts";
import type { Store } from "../core/store.ts";
import { type PostgresPool, postgresSql } from "../sql/postgres.ts";
import { sqlStore } from "./sql-store.ts";

export type { PostgresPool };
export type PostgresStoreOptions = TimeoutOptions;

export interface PostgresStore extends Store {
  /** Ends the sweeping of expired rows. The pool stays open. */
  close(): void;
}

/**
 * A store in PostgreSQL, for any number of machines. It creates its tables on first use, and works through PgBouncer
 * in transaction mode. The caller owns the pool: to shut down, call the store's `close()` and then `pool.end()`.
 *
 * @example
 * ```ts
 * import pg from "pg";
 * import { createGate } from "postern";
 * import { postgresStore } from "postern/stores/postgres";
 *
 * const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, connectionTimeoutMillis: 2000 });
 * const gate = createGate({ secret: process.env.POSTERN_SECRET, store: postgresStore(pool) });
 * ```
 */
export function postgresStore(pool: PostgresPool, options: PostgresStoreOptions = {}): PostgresStore {
  const check = optionChecker("postgresStore");
  check.keys(options, ["timeout"]);
  if (typeof pool?.totalCount !== "number") check.fail("pool", "must be a Pool from the pg package");
  return sqlStore(postgresSql(pool, timeoutOf("postgresStore", options)));
}
