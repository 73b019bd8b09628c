import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { pendingSteps, READ_VERSION, type Sql, type SqlValue, VERSIONS_TABLE, WRITE_VERSION } from "./sql.ts";

const isBusy = (error: unknown): boolean => error instanceof Error && /database is locked/.test(error.message);

/** Opens or creates a database file that several processes may share. `timeout` is the seconds to wait for a lock. */
export function openSqlite(path: string, timeout = 2): Sql & { close(): void } {
  const database = new Database(path);
  const statements = new Map<string, Database.Statement>();
  let configured = false;

  function run<Row>(text: string, values: readonly SqlValue[] = []): Row[] {
    const statement = statements.get(text) ?? database.prepare(text.replace(/\$(?=\d)/g, "?"));
    statements.set(text, statement);
    return statement.all([...values]) as Row[];
  }

  // libsql leaves a prepared statement running when it meets a lock, and later writes would then not commit.
  // So every write takes its lock beforehand.
  function transaction<T>(work: () => T): T {
    database.exec("BEGIN IMMEDIATE");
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
    for (let pause = 1; ; pause = Math.min(pause * 2, 32)) {
      if (!database.open) throw new Error("The SQLite database is closed");
      try {
        if (!configured) database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
        configured = true;
        return work();
      } catch (error) {
        if (!isBusy(error) || performance.now() + pause > endsAt) throw error;
      }
      await sleep(Math.random() * pause);
    }
  }

  return {
    dialect: "sqlite",
    query: (text, values) =>
      whenFree(() => (/^\s*SELECT\b/i.test(text) ? run(text, values) : transaction(() => run(text, values)))),
    migrate: (component, steps) =>
      whenFree(() =>
        transaction(() => {
          database.exec(VERSIONS_TABLE);
          const [row] = run<{ version: number }>(READ_VERSION, [component]);
          for (const step of pendingSteps(component, steps, row?.version)) database.exec(step);
          run(WRITE_VERSION, [component, steps.length]);
        }),
      ),
    close() {
      if (!database.open) return;
      // libsql keeps the file open until its statements are garbage-collected, so let go of them, and do now
      // what a real close would do: move the log into the main file.
      statements.clear();
      try {
        database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      } catch {
        // Whoever opens the file next reads the log instead.
      }
      database.close();
    },
  };
}
