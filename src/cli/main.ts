#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { adminReset } from "./admin.ts";
import { backupCommand, restoreCommand } from "./backup.ts";
import { type Command, help, Input, overview, UsageError } from "./command.ts";
import { poolCreate } from "./pool.ts";
import { initCommand, serveCommand } from "./serve.ts";
import { shieldCommands } from "./shield.ts";
import { siteCommands } from "./site.ts";

// Each command imports what is heavy only when it runs, so that all of them start quickly.
const COMMANDS: readonly Command[] = [
  serveCommand,
  ...shieldCommands,
  initCommand,
  ...siteCommands,
  adminReset,
  backupCommand,
  restoreCommand,
  poolCreate,
];

const args = process.argv.slice(2);
const command = COMMANDS.find(({ name }) => name.split(" ").every((word, index) => args[index] === word));

async function main(): Promise<void> {
  if (args[0] === "--version" || args[0] === "-v") {
    return console.log(JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version);
  }
  const wantsHelp = args.length === 0 || args[0] === "help" || args.includes("--help") || args.includes("-h");
  if (wantsHelp) return console.log(command ? help(command) : overview(COMMANDS));
  if (!command) throw new UsageError(`There is no such command.\n\n${overview(COMMANDS)}`);
  await command.run(new Input(command, args.slice(command.name.split(" ").length)));
}

main()
  .catch((error: unknown) => {
    process.stderr.write(`postern: ${error instanceof Error ? error.message : error}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  })
  .then(() => command?.exits && process.stderr.write("", () => process.exit()));
