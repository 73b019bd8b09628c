import { closest, distance } from "fastest-levenshtein";
import { CST, Lexer } from "yaml";
import type { Entry, Tree } from "../questions/tree.ts";
import { parseYaml } from "../questions/yaml.ts";
import { readText, TextProblem } from "../read-text.ts";
import { KEYS, type Key, type Layer, SETTINGS } from "./settings.ts";

/** Keys at the top of the file whose values are read elsewhere, by the commands that need them. */
const SECTIONS = ["sites", "shield"];

const NAMES: readonly string[] = [...KEYS, ...SECTIONS];

/** A key that resembles no setting may be a stray line of a secret, so only a short word is repeated. */
export function unknownKey(key: string, line: number, names = NAMES): TextProblem {
  const guess = names.find((known) => known.split(".").pop() === key.split(".").pop()) ?? closest(key, names);
  const near = distance(key, guess) <= 3 || guess.split(".").pop() === key.split(".").pop();
  const name = near || /^(?:rateLimit\.)?[a-z_-]{1,15}$/i.test(key) ? `"${key}"` : "this key";
  const advice = near ? `Did you mean "${guess}"?` : `Settings: ${names.filter((k) => !k.includes(".")).join(", ")}`;
  return new TextProblem(`${name} is not a setting. ${advice}`, line);
}

/** Whether a value counts as not set. */
export const isEmpty = (value: Tree): boolean => value.kind === "text" && /^(?:|~|null)$/i.test(value.text);

/** Whether a text has something like `${NAME}`. Taken literally, that would be a secret that anybody can guess. */
export const hasPlaceholder = (text: string): boolean => /\$\{\w+.*\}/.test(text);

function readEntry(key: Key, { line, value }: Entry): unknown {
  const { expected, list, read } = SETTINGS[key];
  const items = list && value.kind === "list" ? value.items : [value];
  const texts = items.flatMap((item) => (item.kind === "text" ? [item.text.trim()] : []));
  if (texts.some(hasPlaceholder)) {
    throw new TextProblem(`"${key}" names a variable, which the file does not expand. Use a POSTERN_ variable`, line);
  }
  const result = texts.length === items.length ? read(texts) : undefined;
  if (result === undefined) throw new TextProblem(`"${key}" must be ${expected}`, line);
  return result;
}

const LEXER_MARKS: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/** YAML text with each comment cut to its `#`. Lines keep their numbers. */
export function withoutComments(text: string): string {
  const lexemes = [...new Lexer().lex(text)];
  const isComment = (index: number): boolean => lexemes[index][0] === "#" && lexemes[index - 1] !== CST.SCALAR;
  return lexemes.map((lexeme, index) => (LEXER_MARKS.includes(lexeme) ? "" : isComment(index) ? "#" : lexeme)).join("");
}

/** The top-level entries of a configuration file's text. Throws a TextProblem. */
function parseSettings(text: string): Entry[] {
  // Settings copied from a web page are often indented and spaced with no-break spaces, also between braces.
  const spacing = /^[ \xa0]*(?:-[ \xa0]*)?(?:[\w.-]+:)?[ \xa0]*|\xa0#(?=\s)|[{,][ \xa0]\w{1,40}:\xa0|\xa0(?=[}\]])/gm;
  const root = parseYaml(text.replace(spacing, (spaces) => spaces.replaceAll("\xa0", " ")));
  if (root.kind === "map") return root.entries;
  if (root.kind === "list" && root.items.length === 0) return [];
  throw new TextProblem('expected settings such as "port: 3000", with a space after the colon', root.line);
}

/** Decodes a configuration file and hands its text to `parse`. An error names the file and the line. */
export function readSettingsFile<T>(file: string, parse: (text: string) => T): Promise<T> {
  return readText(file, { maxBytes: 2 ** 20, withoutComments }, parse).catch((error: Error) => {
    // Question files have that option, and this one has not.
    throw new Error(error.message.replace(', or set the "encoding" option', ""));
  });
}

/** Reads the text of a configuration file, and puts what it has of `SECTIONS` into `sections`. Throws a TextProblem. */
export function parseConfig(text: string, sections = new Map<string, Tree>()): Layer {
  const layer: Layer = new Map();
  const lines = new Map<string, number>();

  function visit(entries: Entry[], prefix: string): void {
    for (const entry of entries) {
      const { line, value } = entry;
      const name = prefix + entry.key;
      if (!NAMES.includes(name)) throw unknownKey(name, line);
      if (lines.has(name)) throw new TextProblem(`"${name}" is set on line ${lines.get(name)} already`, line);
      lines.set(name, line);
      if (isEmpty(value)) continue;
      const key = KEYS.find((known) => known === name);
      if (!key) sections.set(name, value);
      else if (key === "rateLimit" && value.kind === "map") visit(value.entries, "rateLimit.");
      else layer.set(key, readEntry(key, entry));
    }
  }

  visit(parseSettings(text), "");
  return layer;
}
