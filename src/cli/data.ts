import type { Config } from "../node/config/config.ts";
import type { Database } from "../server/database.ts";
import type { Flag, Input } from "./command.ts";

/** The flags by which a command finds the server's database. */
export const DATA_FLAGS: Record<string, Flag> = {
  data: { value: "DIR", help: "The folder of the SQLite database (default: ./postern-data)" },
  config: { value: "FILE", help: "A YAML file of settings (default: ./postern.yaml, if there is one)" },
};

export const JSON_FLAG: Flag = { help: "Print JSON" };

export async function configOf(input: Input, flags: Record<string, string | undefined> = {}): Promise<Config> {
  const { loadConfig } = await import("../node/config/load-config.ts");
  return loadConfig(input.text("config"), { flags: { data: input.text("data"), ...flags } });
}

/** Opens the server's database for one task. */
export async function withDatabase(
  input: Input,
  options: { create: boolean },
  task: (database: Database) => Promise<void>,
): Promise<void> {
  const { openDatabase } = await import("../server/database.ts");
  const database = await openDatabase(await configOf(input), () => {}, options);
  await task(database).finally(database.close);
}

/** Prints a command's result for a program if --json is given, and else for a person. */
export function report(input: Input, json: unknown, text: string): void {
  console.log(input.has("json") ? JSON.stringify(json, null, 2) : text);
}
