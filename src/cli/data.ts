import type { Config } from "../node/config/config.ts";
import type { ConfigFile } from "../node/config/load-config.ts";
import type { Database } from "../server/database.ts";
import type { ServerConfig } from "../server/serve.ts";
import type { Flag, Input } from "./command.ts";

/** The flags by which a command finds the server's database. */
export const DATA_FLAGS: Record<string, Flag> = {
  data: { value: "DIR", help: "The folder of the SQLite database (default: ./postern-data)" },
  config: { value: "FILE", help: "A YAML file of settings (default: ./postern.yaml, if there is one)" },
};

export const JSON_FLAG: Flag = { help: "Print JSON" };

type Flags = Record<string, string | undefined>;

async function load(input: Input, flags: Flags): Promise<{ config: Config; file: ConfigFile }> {
  const { loadConfigAndFile } = await import("../node/config/load-config.ts");
  return loadConfigAndFile(input.text("config"), { flags: { data: input.text("data"), ...flags } });
}

export async function configOf(input: Input, flags: Flags = {}): Promise<Config> {
  return (await load(input, flags)).config;
}

/** The settings and the sites that the file declares. Without `secrets`, those sites have none that works. */
export async function configWithSites(
  input: Input,
  { secrets, flags = {} }: { secrets: boolean; flags?: Flags },
): Promise<ServerConfig> {
  const { config, file } = await load(input, flags);
  if (!file.sections.has("sites")) return config;
  const { readDeclaredSites } = await import("../server/sites/declared/read.ts");
  return { ...config, declared: await readDeclaredSites(file, { env: process.env, secrets }) };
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
