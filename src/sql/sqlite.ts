import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { type Advice, withAdvice } from "../core/advice.ts";
import { groupCommit, MAX_PAUSE_MS } from "./group-commit.ts";
import {
  pendingSteps,
  READ_VERSION,
  type Sql,
  type SqlRow,
  type SqlValue,
  VERSIONS_TABLE,
  WRITE_VERSION,
} from "./sql.ts";

/** Runs statements inside a transaction that is open. */
export interface SqliteWriter {
  rows<Row>(text: string, values: readonly SqlValue[]): Row[];
  /** Gives the number of rows that changed, which costs much less than reading any. */
  changes(text: string, values: readonly SqlValue[]): number;
}

export interface SqliteSql extends Sql {
  readonly dialect: "sqlite";
  /**
   * Runs `work` in a transaction that it shares with other callers, and resolves after the commit. What `work` wrote
   * before it threw is not undone, so it should write with one statement.
   */
  write<T>(work: (writer: SqliteWriter) => T): Promise<T>;
  close(): void;
}

// Ids are random, so nearly every claim writes a page of its own, and each checkpoint waits for the disk. A log of
// 8,000 pages (32 MB) makes those waits eight times rarer than the default. The cache is 16 MB.
const SETTINGS = `PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
  PRAGMA wal_autocheckpoint = 8000; PRAGMA cache_size = -16000`;

const ADVICE: Advice = [
  [/database is locked/, "Another program holds a write lock on the SQLite file. End its transaction"],
  [/disk is full|disk I\/O error/, "SQLite cannot write. Free some space on its disk, or check the disk"],
  [/readonly database/, "Let this user write to the SQLite file and its folder"],
  [/malformed|not a database/, "The SQLite file is damaged. Restore a backup"],
];

const isBusy = (error: unknown): boolean => error instanceof Error && /database is locked/.test(error.message);
const isSelect = (text: string): boolean => /^\s*SELECT\b/i.test(text);

function explain(error: unknown): never {
  throw withAdvice(error, ADVICE);
}

/** Opens or creates a database file that several processes may share. `timeout` is the seconds to wait for a lock. */
export function openSqlite(path: string, timeout = 2): SqliteSql {
  const database = new Database(path);
  const prepared = new Map<string, Database.Statement>();
  let configured = false;

  function prepare(text: string): Database.Statement {
    if (!prepared.has(text)) prepared.set(text, database.prepare(text.replace(/\$(?=\d)/g, "?")));
    return prepared.get(text) as Database.Statement;
  }
  const rows = <Row>(text: string, values: readonly SqlValue[] = []): Row[] => prepare(text).all(values) as Row[];
  const writer: SqliteWriter = { rows, changes: (text, values) => prepare(text).run(values).changes };

  function ensureUsable(): void {
    if (!database.open) throw new Error("The SQLite database is closed");
    if (!configured) database.exec(SETTINGS);
    configured = true;
  }

  // libsql leaves a prepared statement running when it meets a lock, and later writes would then not commit.
  // So every write takes its lock beforehand.
  function transaction<T>(work: () => T, mode: "IMMEDIATE" | "DEFERRED" = "IMMEDIATE"): T {
    ensureUsable();
    database.exec(`BEGIN ${mode}`);
    try {
      const result = work();
      database.exec("COMMIT");
      return result;
    } catch (error) {
      if (database.inTransaction) database.exec("ROLLBACK");
      throw error;
    }
  }

  // SQLite's own wait would block the event loop, and does not cover the switch to WAL.
  async function whenFree<T>(work: () => T): Promise<T> {
    const endsAt = performance.now() + timeout * 1000;
    for (let pause = 1; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      try {
        ensureUsable();
        return work();
      } catch (error) {
        if (!isBusy(error) || performance.now() + pause > endsAt) explain(error);
      }
      await sleep(Math.random() * pause);
    }
  }

  const enqueue = groupCommit({ transaction, inTransaction: () => database.inTransaction, isBusy, timeout });
  const write: SqliteSql["write"] = (work) => enqueue(() => work(writer)).catch(explain);

  return {
    dialect: "sqlite",
    write,
    query: (text, values) => (isSelect(text) ? whenFree(() => rows(text, values)) : write(() => rows(text, values))),
    transaction(statements) {
      const mode = statements.every(({ text }) => isSelect(text)) ? "DEFERRED" : "IMMEDIATE";
      return whenFree(() => transaction(() => statements.map(({ text, values }) => rows<SqlRow>(text, values)), mode));
    },
    migrate: (component, steps) =>
      whenFree(() =>
        transaction(() => {
          database.exec(VERSIONS_TABLE);
          const [row] = rows<{ version: number }>(READ_VERSION, [component]);
          for (const step of pendingSteps(component, steps, row?.version)) database.exec(step);
          rows(WRITE_VERSION, [component, steps.length]);
        }),
      ),
    close() {
      if (!database.open) return;
      // libsql keeps the file open until its statements are garbage-collected, so let go of them, and do now
      // what a real close would do: move the log into the main file.
      prepared.clear();
      try {
        database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      } catch {
        // Whoever opens the file next reads the log instead.
      }
      database.close();
    },
  };
}
