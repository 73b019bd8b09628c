import { parseArgs } from "node:util";

/** A mistake on the command line. */
export class UsageError extends Error {}

export interface Flag {
  /** What the flag takes, such as `N`. A switch has none. */
  value?: string;
  /** Whether it may be given several times. */
  repeats?: boolean;
  help: string;
}

export interface Command {
  /** The words that select it, such as `pool create`. */
  name: string;
  operands: readonly string[];
  summary: string;
  flags: Readonly<Record<string, Flag>>;
  /** Whether the process ends with `run`, even if a connection to a server that is down stays open. */
  exits?: boolean;
  run(input: Input): Promise<void>;
}

/** A command's parsed arguments. */
export class Input {
  readonly operands: string[];
  readonly #values: Record<string, unknown>;

  constructor(command: Command, args: string[]) {
    const options = Object.entries(command.flags).map(([name, { value, repeats = false }]) => [
      name,
      { type: value ? "string" : "boolean", multiple: repeats },
    ]);
    try {
      const parsed = parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
      this.operands = parsed.positionals;
      this.#values = parsed.values;
    } catch (error) {
      throw new UsageError((error as Error).message.replace(/\. To specify.*/s, ""));
    }
    if (this.operands.length !== command.operands.length) {
      throw new UsageError(`Expected: postern ${[command.name, ...command.operands].join(" ")}`);
    }
  }

  has(flag: string): boolean {
    return this.#values[flag] !== undefined;
  }

  text(flag: string): string | undefined {
    return this.#values[flag] as string | undefined;
  }

  list(flag: string): string[] {
    return (this.#values[flag] as string[] | undefined) ?? [];
  }

  integer(flag: string, min: number, max: number): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new UsageError(`--${flag} must be a whole number from ${min} to ${max}`);
  }

  choice<T extends string>(flag: string, allowed: readonly T[]): T | undefined {
    const text = this.text(flag);
    const found = allowed.find((item) => item === text);
    if (text !== undefined && !found) throw new UsageError(`--${flag} must be one of: ${allowed.join(", ")}`);
    return found;
  }
}

/** Indented rows with their columns aligned. */
export function table(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd())
    .join("\n");
}

const synopsis = ({ name, operands }: Command): string => [name, ...operands].join(" ");

export function overview(commands: readonly Command[]): string {
  const rows = commands.map((command): [string, string] => [synopsis(command), command.summary]);
  return `Usage: postern COMMAND [options]\n\n${table(rows)}\n\nAdd --help to a command for its options. --version prints the version.`;
}

export function help(command: Command): string {
  const rows = Object.entries(command.flags).map(([name, flag]): [string, string] => [
    `--${name} ${flag.value ?? ""}`,
    flag.help,
  ]);
  return `Usage: postern ${synopsis(command)} [options]\n\n${command.summary}\n\n${table(rows)}`;
}
