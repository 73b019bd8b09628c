#!/usr/bin/env node
import { type Command, help, Input, overview, UsageError } from "./command.ts";
import { poolCreate } from "./pool.ts";

const COMMANDS: readonly Command[] = [poolCreate];

async function main(args: string[]): Promise<void> {
  const wantsHelp = args.length === 0 || args[0] === "help" || args.includes("--help") || args.includes("-h");
  const command = COMMANDS.find(({ name }) => name.split(" ").every((word, index) => args[index] === word));
  if (wantsHelp) return console.log(command ? help(command) : overview(COMMANDS));
  if (!command) throw new UsageError(`There is no such command.\n\n${overview(COMMANDS)}`);
  await command.run(new Input(command, args.slice(command.name.split(" ").length)));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`postern: ${error instanceof Error ? error.message : error}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
