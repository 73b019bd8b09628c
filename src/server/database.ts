import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../node/config/config.ts";
import { type PostgresSql, postgresSql } from "../sql/postgres.ts";
import type { SqliteSql } from "../sql/sqlite.ts";
import { APPLICATION_ID } from "./backup/mark.ts";
import { messageOf } from "./log.ts";
import type { Log } from "./services.ts";

/** Seconds. Workers and replicas that start together take turns to migrate, which can take longer than a request may. */
const MIGRATION_TIMEOUT = 30;

export interface Database {
  sql: SqliteSql | PostgresSql;
  /** For people: where the data is. */
  place: string;
  close(): Promise<void>;
}

/** An optional peer's module, or undefined if it is not installed. */
export function ifInstalled<Module>(loading: Promise<Module>): Promise<Module | undefined> {
  return loading.catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ERR_MODULE_NOT_FOUND") return undefined;
    throw error;
  });
}

async function openPostgres(url: string, timeout: number, log: Log): Promise<Database> {
  const pg = (await ifInstalled(import("pg")))?.default;
  if (!pg) throw new Error('The "database" setting needs the pg package. Install it beside postern: npm install pg');
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: timeout * 1000,
    keepAlive: true,
    application_name: "postern",
  });
  // An idle connection that breaks would otherwise end the process. The pool opens another when it needs one.
  pool.on("error", (error) => log("error", "a PostgreSQL connection was lost", { error }));
  try {
    await pool.query("SELECT 1");
  } catch (error) {
    await pool.end();
    throw new Error(`Cannot connect to PostgreSQL (${messageOf(error)}). Check the "database" setting`);
  }
  const { migrate } = postgresSql(pool, Math.max(timeout, MIGRATION_TIMEOUT));
  return { sql: { ...postgresSql(pool, timeout), migrate }, place: "PostgreSQL", close: () => pool.end() };
}

export const databaseFile = (folder: string): string => join(folder, "postern.db");

async function openFolder(folder: string, timeout: number, create: boolean): Promise<Database> {
  const file = databaseFile(folder);
  const exists = existsSync(file);
  if (!exists && !create) {
    throw new Error(`There is no database in ${folder}. Give the server's folder with --data, or its --config`);
  }
  const { openSqlite } = await import("../sql/sqlite.ts");
  let sql: SqliteSql;
  try {
    if (!exists) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      // The folder may have been there, open to all. SQLite gives its side files the mode of this one.
      writeFileSync(file, "", { flag: "a", mode: 0o600 });
    }
    sql = openSqlite(file, timeout);
  } catch (error) {
    throw new Error(`Cannot open ${file} (${messageOf(error)}). Choose another folder with --data`);
  }
  // A file that cannot be read is reported by its first use.
  const [header] = await sql.query("SELECT * FROM pragma_application_id").catch(() => []);
  if (header?.application_id === APPLICATION_ID) {
    sql.close();
    throw new Error(`${file} is a backup. Move it out of the folder, and give it to "postern restore"`);
  }
  return { sql, place: file, close: async () => sql.close() };
}

/** PostgreSQL if it is configured, else SQLite in the data folder, which is made only if `create` is set. */
export function openDatabase(config: Config, log: Log, { create }: { create: boolean }): Promise<Database> {
  const { database, data, storeTimeout } = config;
  return database ? openPostgres(database, storeTimeout, log) : openFolder(data, storeTimeout, create);
}
