import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../node/config/config.ts";
import { sqlStore } from "../../stores/sql-store.ts";
import { databaseFile, openDatabase } from "../database.ts";
import { messageOf } from "../log.ts";
import { migrateServer, readBackup, writeBackup } from "./backup-file.ts";
import { insertsFor, quoted, readTables, siteCount } from "./tables.ts";

export interface Restored {
  /** For people: where the data is. */
  place: string;
  sites: number;
  /** The file that holds what was replaced, if there was anything. */
  previous?: string;
}

const ignore = (): void => {};

function previousFile({ data }: Config): string {
  mkdirSync(data, { recursive: true, mode: 0o700 });
  return join(data, `before-restore-${new Date().toISOString().replace(/[-:.]/g, "")}.db`);
}

/** Damage is a common reason to restore. A damaged SQLite file is renamed, and its new name is given. */
async function setAsideIfDamaged(config: Config): Promise<string | undefined> {
  const file = databaseFile(config.data);
  if (config.database || !existsSync(file)) return undefined;
  const { sql, close } = await openDatabase(config, ignore, { create: false });
  const damaged = await sql
    .query("SELECT * FROM pragma_quick_check")
    .then(([row]) => row.quick_check !== "ok")
    .catch((error) => /malformed|not a database/.test(messageOf(error)))
    .finally(close);
  if (!damaged) return undefined;
  const previous = previousFile(config);
  for (const suffix of ["", "-wal", "-shm"])
    if (existsSync(file + suffix)) renameSync(file + suffix, previous + suffix);
  return previous;
}

/**
 * Replaces the server's data with a backup's, all or nothing, after saving what was there. The spent ids are emptied
 * together with their epoch, so every earlier token expires. With Redis they are not in the database, and stay as they are.
 */
export async function restore(config: Config, file: string): Promise<Restored> {
  // The database counts its own migrations.
  const tables = (await readBackup(file)).filter(({ name }) => name !== "postern_versions");
  let previous = await setAsideIfDamaged(config);
  const { sql, place, close } = await openDatabase(config, ignore, { create: true });
  const store = sqlStore(sql);
  try {
    const present = await readTables(sql);
    // A server whose sites are all declared has only their counts.
    if (siteCount(present) > 0 || present.some(({ name, rows }) => name === "postern_stats" && rows.length > 0)) {
      previous = previousFile(config);
      writeBackup(previous, present);
    }
    await migrateServer(sql);
    // Creates the store's tables if they are absent.
    await store.stamp();
    const emptied = ["postern_spent", "postern_sessions", ...tables.map(({ name }) => name).reverse()];
    await sql.transaction([
      ...emptied.map((name) => ({ text: `DELETE FROM ${quoted(name)}` })),
      ...tables.flatMap(insertsFor),
    ]);
    return { place, sites: siteCount(tables), previous };
  } finally {
    store.close();
    await close();
  }
}
