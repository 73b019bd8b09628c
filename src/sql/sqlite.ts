import Database from "libsql";
import { pendingSteps, READ_VERSION, type Sql, type SqlValue, VERSIONS_TABLE, WRITE_VERSION } from "./sql.ts";

/** Opens or creates a database file that several processes may share. `timeout` is the seconds to wait for a lock. */
export function openSqlite(path: string, timeout = 2): Sql & { close(): void } {
  const database = new Database(path);
  database.exec(`PRAGMA busy_timeout = ${Math.ceil(timeout * 1000)}`);
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
  const statements = new Map<string, Database.Statement>();

  function run<Row>(text: string, values: readonly SqlValue[] = []): Row[] {
    const statement = statements.get(text) ?? database.prepare(text.replace(/\$(?=\d)/g, "?"));
    statements.set(text, statement);
    return statement.all([...values]) as Row[];
  }

  return {
    dialect: "sqlite",
    query: async (text, values) => run(text, values),
    async migrate(component, steps) {
      database.exec("BEGIN IMMEDIATE");
      try {
        database.exec(VERSIONS_TABLE);
        const [row] = run<{ version: number }>(READ_VERSION, [component]);
        for (const step of pendingSteps(component, steps, row?.version)) database.exec(step);
        run(WRITE_VERSION, [component, steps.length]);
        database.exec("COMMIT");
      } catch (error) {
        database.exec("ROLLBACK");
        throw error;
      }
    },
    close: () => database.close(),
  };
}
