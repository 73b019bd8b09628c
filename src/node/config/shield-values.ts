// Readers for the kinds of value in the `shield` section. Each gives the value in its type, or throws a TextProblem.
import type { Tree } from "../questions/tree.ts";
import { TextProblem } from "../read-text.ts";
import { hasPlaceholder, isEmpty } from "./file.ts";
import { SETTINGS } from "./settings.ts";

/** Where a value stands. `lines` collects the line of every option. */
interface Place {
  option: string;
  lines: Map<string, number>;
}

type Reader = (tree: Tree, place: Place) => unknown;

function refuse(tree: Tree, { option }: Place, problem: string): never {
  throw new TextProblem(`"${option ? `shield.${option}` : "shield"}" ${problem}`, tree.line);
}

export function text(tree: Tree, place: Place): string {
  if (tree.kind !== "text" || isEmpty(tree)) return refuse(tree, place, "must be text");
  if (hasPlaceholder(tree.text)) refuse(tree, place, "names a variable, which the file does not expand");
  return tree.text.trim();
}

export const word: Reader = (tree, place) => text(tree, place).toLowerCase();

const checked =
  (expected: string, read: (text: string) => unknown): Reader =>
  (tree, place) =>
    read(text(tree, place)) ?? refuse(tree, place, `must be ${expected}`);

export const number = checked("a number", (given) => (/^\d*\.?\d+$/.test(given) ? Number(given) : undefined));
export const flag = checked("true or false", (given) => SETTINGS.metrics.read([given]));
export const seconds = checked("a number of seconds from 0.1 to 3600", (given) =>
  Number(given) >= 0.1 && Number(given) <= 3600 ? Number(given) : undefined,
);
export const headerName = checked("the name of a header", (given) => /^[\w-]+$/.exec(given)?.[0]);

/** Text, or a regular expression if it starts with a tilde. */
export const pattern =
  (flags: string): Reader =>
  (tree, place) => {
    const given = text(tree, place);
    try {
      return given.startsWith("~") ? new RegExp(given.slice(1).trim(), flags) : given;
    } catch {
      return refuse(tree, place, "starts with ~, but is no regular expression");
    }
  };

function inside(place: Place, option: string, line: number): Place {
  place.lines.set(option, line);
  return { ...place, option };
}

/** A list, or one value in its place. */
export const list =
  (read: Reader): Reader =>
  (tree, place) =>
    (tree.kind === "list" ? tree.items : [tree]).map((item, index) =>
      read(item, inside(place, `${place.option}[${index}]`, item.line)),
    );

/** A list whose entries hold no comma or space, so that those may separate them too. */
export const words: Reader = (tree, place) =>
  (list(word)(tree, place) as string[]).flatMap((each) => each.split(/[\s,]+/)).filter(Boolean);

export const headers: Reader = (tree, place) => {
  if (tree.kind !== "map") return refuse(tree, place, "must map names of headers to values");
  const wanted = (value: Tree): unknown =>
    value.kind === "text" && /^(?:true|false)$/i.test(value.text)
      ? value.text.toLowerCase() === "true"
      : list(pattern(""))(value, place);
  return Object.fromEntries(tree.entries.map(({ key, value }) => [key, wanted(value)]));
};

const bare = (key: string): string => key.replace(/[\s_-]/g, "").toLowerCase();

/** A map with these keys. With `skipsBlank`, a key without a value counts as left out. */
export const map =
  (readers: Record<string, Reader>, skipsBlank = false): Reader =>
  (tree, place) => {
    const known = Object.keys(readers);
    if (tree.kind !== "map") return refuse(tree, place, `must be a map with any of: ${known.join(", ")}`);
    const values: Record<string, unknown> = {};
    for (const entry of tree.entries) {
      const at = { ...entry.value, line: entry.line };
      const key = known.find((each) => bare(each) === bare(entry.key));
      // A key that resembles no setting may be a stray line of a secret, so only a short word is repeated.
      const name = /^[a-z_-]{1,15}$/i.test(entry.key) ? `"${entry.key}"` : "of this name";
      if (!key) return refuse(at, place, `has no setting ${name}. Its settings: ${known.join(", ")}`);
      if (key in values) refuse(at, place, `has "${key}" twice`);
      if (skipsBlank && isEmpty(entry.value)) continue;
      values[key] = readers[key](entry.value, inside(place, place.option ? `${place.option}.${key}` : key, entry.line));
    }
    return values;
  };
