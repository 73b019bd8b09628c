import { randomBytes } from "node:crypto";
import { chmodSync, copyFileSync, existsSync, mkdtempSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import type { Sql } from "../../sql/sql.ts";
import { openSqlite } from "../../sql/sqlite.ts";
import { memoryStore } from "../../stores/memory.ts";
import { migrateConsole } from "../console/admin.ts";
import { messageOf } from "../log.ts";
import { openServices } from "../services.ts";
import { APPLICATION_ID, backupVersion, FORMAT_VERSION } from "./mark.ts";
import { insertsFor, quoted, readTables, type Table } from "./tables.ts";

/** Creates or upgrades the server's tables, as a start does. */
export async function migrateServer(sql: Sql): Promise<void> {
  await openServices({ sql, store: memoryStore(), log() {} });
  await migrateConsole(sql);
}

function fill(file: string, tables: readonly Table[]): void {
  const database = new Database(file);
  try {
    database.exec(`BEGIN; PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT_VERSION}`);
    for (const table of tables) {
      const { name, columns, primaryKey } = table;
      const key = primaryKey.length > 0 ? `, PRIMARY KEY (${primaryKey.map(quoted)})` : "";
      database.exec(`CREATE TABLE ${quoted(name)} (${columns.map(quoted)}${key})`);
      for (const { text, values } of insertsFor(table)) database.prepare(text.replace(/\$\d+/g, "?")).run(values);
    }
    database.exec("COMMIT");
  } finally {
    database.close();
  }
}

/** Writes a file that only its owner can read. It replaces an earlier backup in one step, and no other file. */
export function writeBackup(file: string, tables: readonly Table[]): void {
  const found = statSync(file, { throwIfNoEntry: false });
  if (found && !(found.isFile() && (found.size === 0 || backupVersion(file)))) {
    throw new Error(`${file} exists and is not a backup, so it was left as it is. Name another file`);
  }
  const partial = `${file}.${randomBytes(4).toString("hex")}.partial`;
  try {
    writeFileSync(partial, "", { flag: "wx", mode: 0o600 });
    fill(partial, tables);
    renameSync(partial, file);
  } catch (error) {
    rmSync(partial, { force: true });
    throw new Error(`Cannot write ${file} (${messageOf(error)})`);
  }
}

async function readCopy(copy: string): Promise<Table[]> {
  const sql = openSqlite(copy);
  try {
    const [{ quick_check: health }] = await sql.query("SELECT * FROM pragma_quick_check");
    if (health !== "ok") throw new Error("the file is damaged");
    const ours = await sql.query("SELECT 1 FROM sqlite_master WHERE name = 'postern_sites'");
    if (ours.length === 0) throw new Error("it is not the database of a Postern server");
    await migrateServer(sql);
    return await readTables(sql);
  } finally {
    sql.close();
  }
}

/** The tables of a backup, or of a copy of a server's SQLite file, upgraded to this version. The file is not changed. */
export async function readBackup(file: string): Promise<Table[]> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`${file}: there is no such file`);
  const version = backupVersion(file);
  if (version === undefined) {
    throw new Error(`${file} was not made by "postern backup". Unpack a compressed one, and give a dump to pg_restore`);
  }
  if (version > FORMAT_VERSION) throw new Error(`${file} is a backup of version ${version}. Upgrade Postern to use it`);

  const folder = mkdtempSync(join(tmpdir(), "postern-restore-"));
  const copy = join(folder, "copy.db");
  try {
    for (const suffix of ["", "-wal"].filter((each) => existsSync(file + each))) {
      copyFileSync(file + suffix, copy + suffix);
      // A backup may be kept read-only, and its copy has to be upgraded.
      chmodSync(copy + suffix, 0o600);
    }
    return await readCopy(copy);
  } catch (error) {
    throw new Error(`Cannot restore from ${file}: ${messageOf(error).replace(/\. The SQLite file is damaged.*/, "")}`);
  } finally {
    // On Windows the driver still has the file open.
    await rm(folder, { recursive: true, force: true }).catch(() => {});
  }
}
