import { TextProblem } from "../read-text.ts";

/** A YAML or JSON value with its line. Scalars stay text, so that `007` and `1.50` survive. */
export type Tree = Text | List | Mapping;
type Text = { kind: "text"; line: number; text: string };
type List = { kind: "list"; line: number; items: Tree[] };
export type Mapping = { kind: "map"; line: number; entries: Entry[] };
export type Entry = { key: string; line: number; value: Tree };

const MAX_DEPTH = 32;

/** Refuses nesting that no question file needs, long before it could exhaust the stack. */
export function checkDepth(depth: number, line: number): void {
  if (depth > MAX_DEPTH) throw new TextProblem(`values are nested more than ${MAX_DEPTH} deep`, line);
}
