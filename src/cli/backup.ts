import type { Config } from "../node/config/config.ts";
import { checkVisible } from "../node/config/paths.ts";
import type { Command, Input } from "./command.ts";
import { configOf, DATA_FLAGS, JSON_FLAG, report } from "./data.ts";

/** Seconds. Copying every table can take much longer than the calls that `storeTimeout` is meant for. */
const TIMEOUT = 300;

const FLAGS = { ...DATA_FLAGS, json: JSON_FLAG };

async function argumentsOf(input: Input): Promise<{ config: Config; file: string }> {
  const [file] = input.operands;
  checkVisible(file, "The path of the backup");
  return { config: { ...(await configOf(input)), storeTimeout: TIMEOUT }, file };
}

const counted = (sites: number): string => `${sites} ${sites === 1 ? "site" : "sites"}`;

export const backupCommand: Command = {
  name: "backup",
  operands: ["FILE"],
  summary: "Save the sites, counts and secrets; the server may be running",
  flags: FLAGS,
  async run(input) {
    const { config, file } = await argumentsOf(input);
    const { openDatabase } = await import("../server/database.ts");
    const { readTables, siteCount } = await import("../server/backup/tables.ts");
    const { writeBackup } = await import("../server/backup/backup-file.ts");
    const { sql, place, close } = await openDatabase(config, () => {}, { create: false });
    const tables = await readTables(sql).finally(close);
    if (!tables.some(({ name }) => name === "postern_sites")) {
      throw new Error(`There are no tables of a Postern server in ${place}. Give the server's --config`);
    }
    writeBackup(file, tables);
    const sites = siteCount(tables);
    report(input, { file, sites }, `Saved ${counted(sites)} from ${place} to ${file}. Guard it like a password.`);
  },
};

export const restoreCommand: Command = {
  name: "restore",
  operands: ["FILE"],
  summary: "Replace the server's data with a backup",
  flags: FLAGS,
  async run(input) {
    const { config, file } = await argumentsOf(input);
    const { restore } = await import("../server/backup/restore.ts");
    const { place, sites, previous } = await restore(config, file);
    const lines = [
      `Restored ${counted(sites)} to ${place}. Restart any server that uses it.`,
      ...(previous ? [`What was there before is in ${previous}.`] : []),
    ];
    report(input, { file, sites, previous: previous ?? null }, lines.join("\n"));
  },
};
