import { type TimeoutOptions, timeoutOf } from "../core/deadline.ts";
import { optionChecker } from "../core/options.ts";
import type { Store } from "../core/store.ts";
import { openSqlite } from "../sql/sqlite.ts";
import { sqlStore } from "./sql-store.ts";

export type SqliteStoreOptions = TimeoutOptions;

export interface SqliteStore extends Store {
  /** Ends the sweeping and closes the database. Later calls reject. */
  close(): void;
}

/**
 * A store in a SQLite file, which the processes of one machine may share. The file's folder must exist, on a local
 * disk. Spent tokens and counters outlast a restart of the program.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { sqliteStore } from "postern/stores/sqlite";
 *
 * const gate = createGate({ secret: process.env.POSTERN_SECRET, store: sqliteStore("data/postern.db") });
 * ```
 */
export function sqliteStore(path: string, options: SqliteStoreOptions = {}): SqliteStore {
  const check = optionChecker("sqliteStore");
  check.keys(options, ["timeout"]);
  // libsql would take an address for a remote database.
  if (check.text("path", path).includes("://")) check.fail("path", "must be the path of a file, not a URL");
  const sql = openSqlite(path, timeoutOf("sqliteStore", options));
  const store = sqlStore(sql);
  return {
    ...store,
    close(): void {
      store.close();
      sql.close();
    },
  };
}
