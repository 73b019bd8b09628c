import { printParseErrorCode, visit } from "jsonc-parser";
import { TextProblem } from "../read-text.ts";
import { type FenceRules, withoutFence } from "./fence.ts";
import { checkDepth, type Tree } from "./tree.ts";

const STRING_END = "a closing quote on this line, and valid escapes";
const VALUE = "a value, with any text in straight double quotes";

/** What was expected, by the name of the library's error. */
const EXPECTED: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: "text in straight double quotes",
  ColonExpected: "a colon",
  CloseBraceExpected: "a comma or }",
  CloseBracketExpected: "a comma or ]",
  EndOfFileExpected: "the end of the file",
  UnexpectedEndOfComment: "the end of a comment",
  UnexpectedEndOfString: STRING_END,
  InvalidUnicode: STRING_END,
  InvalidEscapeCharacter: STRING_END,
  InvalidCharacter: STRING_END,
};

/**
 * People write answers such as `007` and `1.2.3` without quotes, which the library refuses. So it is given valid
 * numbers of the same length, and every value is then read from the original text.
 */
const withValidNumbers = (text: string): string =>
  text.replace(/(?<=[\s[,:/])-?\d[\d.eE+-]*/g, (number) => "1".repeat(number.length));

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
  const top: Tree = { kind: "list", line: 1, items: [] };
  const open: Tree[] = [top];
  let name = { key: "", line: 1 };

  function textAt(offset: number, length: number): string {
    const source = text.slice(offset, offset + length);
    return source[0] === '"' ? JSON.parse(source) : source === "null" ? "" : source;
  }

  function add(value: Tree): void {
    const parent = open[open.length - 1];
    if (parent.kind === "list") parent.items.push(value);
    if (parent.kind === "map") parent.entries.push({ key: name.key, line: name.line, value });
  }

  function begin(value: Tree): void {
    checkDepth(open.length - 1, value.line);
    add(value);
    open.push(value);
  }

  // The library counts lines from 0.
  visit(
    withValidNumbers(text),
    {
      onObjectBegin: (_offset, _length, line) => begin({ kind: "map", line: line + 1, entries: [] }),
      onArrayBegin: (_offset, _length, line) => begin({ kind: "list", line: line + 1, items: [] }),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty(_key, offset, length, line) {
        name = { key: textAt(offset, length), line: line + 1 };
      },
      onLiteralValue: (_value, offset, length, line) =>
        add({ kind: "text", line: line + 1, text: textAt(offset, length) }),
      onError(code, _offset, _length, line) {
        const error = printParseErrorCode(code);
        const comma = `a comma or ${open[open.length - 1].kind === "map" ? "}" : "]"}`;
        const expected = error === "CommaExpected" ? comma : (EXPECTED[error] ?? VALUE);
        throw new TextProblem(`not valid JSON: expected ${expected}`, line + 1);
      },
    },
    { allowTrailingComma: true },
  );
  return top.items[0];
}
