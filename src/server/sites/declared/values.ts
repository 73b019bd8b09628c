import { isEmpty, unknownKey } from "../../../node/config/file.ts";
import type { Entry, Tree } from "../../../node/questions/tree.ts";
import { TextProblem } from "../../../node/read-text.ts";
import { SiteError } from "../settings.ts";

/** The entries of a map that have a value, by key. Throws a TextProblem for a key that is unknown or repeated. */
export function entriesOf(tree: Tree, known: readonly string[], expected: string): Map<string, Entry> {
  if (tree.kind !== "map") throw new TextProblem(`expected ${expected}`, tree.line);
  const entries = new Map<string, Entry>();
  for (const entry of tree.entries) {
    const { key, line } = entry;
    if (!known.includes(key)) throw unknownKey(key, line, known);
    if (entries.has(key)) throw new TextProblem(`"${key}" is set on line ${entries.get(key)?.line} already`, line);
    entries.set(key, entry);
  }
  return new Map([...entries].filter(([, { value }]) => !isEmpty(value)));
}

/** The items of a list, or a single value as the only item. */
export const itemsOf = (tree: Tree): Tree[] => (tree.kind === "list" ? tree.items : [tree]);

export function textOf({ key, line, value }: Entry): string {
  if (value.kind !== "text") throw new TextProblem(`"${key}" must be text`, line);
  return value.text.trim();
}

export const textsOf = (entry: Entry): string[] => itemsOf(entry.value).map((value) => textOf({ ...entry, value }));

/** Gives a SiteError from `read` the line that it is about. */
export function atLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof SiteError ? new TextProblem(error.message, line) : error;
  }
}

/** Gives any failure to read a file that `entry` names the line of that entry. */
export function fromFile<T>({ key, line }: Entry, reading: Promise<T>): Promise<T> {
  return reading.catch((error: NodeJS.ErrnoException) => {
    // The system's own message has the path, and a secret may have been put in its place.
    const cause = error.code === "ENOENT" ? "there is no such file" : (error.code ?? error.message);
    throw new TextProblem(`the file for "${key}" cannot be read: ${cause}`, line);
  });
}
