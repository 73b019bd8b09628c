import { TextProblem } from "../read-text.ts";
import { type FenceRules, withoutFence } from "./fence.ts";
import { checkDepth, type Entry, type Tree } from "./tree.ts";

const FENCES: FenceRules = {
  isData: (before) => before.lastIndexOf("/*") > before.lastIndexOf("*/"),
  holdsQuestions: ({ language, isOnly }) => isOnly || /^(?:json[c5]?)?$/.test(language),
};

/**
 * Reads JSON, allowing comments and trailing commas. `JSON.parse` would turn `1.50` into 1.5, give no lines,
 * and quote the text in its errors.
 */
export function parseJson(file: string): Tree {
  const text = withoutFence(file, FENCES);
  const bare = /-?\d[\d.eE+-]*|true|false|null/y;
  let at = 0;
  let line = 1;

  function fail(expected: string): never {
    throw new TextProblem(`not valid JSON: expected ${expected}`, line);
  }

  function skipPast(end: string): void {
    const found = text.indexOf(end, at + 2);
    for (const stop = found < 0 ? text.length : found + end.length; at < stop; at++) if (text[at] === "\n") line++;
    if (found < 0 && end !== "\n") fail("the end of a comment");
  }

  function peek(): string {
    for (;;) {
      const char = text.charAt(at);
      if (char === "\n") line++;
      if (char === " " || char === "\n" || char === "\t") at++;
      else if (text.startsWith("//", at)) skipPast("\n");
      else if (text.startsWith("/*", at)) skipPast("*/");
      else return char;
    }
  }

  function take(char: string): boolean {
    if (peek() !== char) return false;
    at++;
    return true;
  }

  function string(): string {
    if (peek() !== '"') fail("text in straight double quotes");
    const start = at++;
    while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    try {
      return JSON.parse(text.slice(start, ++at));
    } catch {
      return fail("a closing quote on this line, and valid escapes");
    }
  }

  function sequence<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!take(close)) {
      items.push(item());
      if (!take(",") && peek() !== close) fail(`a comma or ${close}`);
    }
    return items;
  }

  function entry(depth: number): Entry {
    const key = string();
    if (!take(":")) fail("a colon");
    return { key, line, value: value(depth) };
  }

  function value(depth: number): Tree {
    if (peek() === '"') return { kind: "text", line, text: string() };
    checkDepth(depth, line);
    if (take("[")) return { kind: "list", line, items: sequence("]", () => value(depth + 1)) };
    if (take("{")) return { kind: "map", line, entries: sequence("}", () => entry(depth + 1)) };
    bare.lastIndex = at;
    const word = bare.exec(text)?.[0] ?? fail("a value");
    at += word.length;
    return { kind: "text", line, text: word === "null" ? "" : word };
  }

  const root = value(0);
  if (peek() !== "") fail("the end of the file");
  return root;
}
