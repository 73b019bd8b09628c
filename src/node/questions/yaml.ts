import { Composer, type CST, isAlias, isMap, isSeq, Lexer, LineCounter, type ParsedNode, Parser } from "yaml";
import { TextProblem } from "../read-text.ts";
import { type FenceRules, withoutFence } from "./fence.ts";
import { checkDepth, type Entry, type Tree } from "./tree.ts";

const FENCES: FenceRules = {
  // Text of several lines is indented, and has a key with a value, or the | or > that starts it, somewhere above.
  isData: (before, isIndented) => isIndented && /:[ \t]+\S|[-?][ \t]+[|>]|^[ \t]*[|>][-+\d]*$/m.test(before),
  holdsQuestions: ({ language, isOnly }) => isOnly || /^(?:ya?ml)?$/.test(language),
  // The server's settings are read here too. Their keys start with a small letter, and a sentence does not. A key
  // with a dot needs a value, since a file's name and a colon often stand above a fence.
  keyLine: /^\s*["']?[a-z]\w*(?:["']?:(?:\s|$)|\.\w+["']?:\s+\S)/,
};

/** Reads one YAML document, with anchors and merge keys resolved. */
export function parseYaml(file: string): Tree {
  const text = withoutFence(file, FENCES);
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // The library's check for repeated keys is quadratic.
  const composer = new Composer({ schema: "failsafe", resolveKnownTags: false, uniqueKeys: false });
  // It also collects every error before reporting one, which is slow on megabytes of the wrong format.
  Object.assign(composer, {
    onError(source: number | number[] | { offset: number }, code: string, _message: string, warning?: boolean): void {
      if (warning) return;
      const offset = typeof source === "number" ? source : Array.isArray(source) ? source[0] : source.offset;
      first ??= syntaxProblem(code, lineAt(offset));
      throw first;
    },
  });
  let first: TextProblem | undefined;

  let root: Tree | undefined;
  for (const { errors, contents } of composer.compose(tokens(text, lines))) {
    if (errors[0]) throw syntaxProblem(errors[0].code, lineAt(errors[0].pos[0]));
    const tree = toTree(contents, lineAt, 1e6 + 10 * text.length);
    if (tree.kind === "text" && tree.text === "") continue;
    if (root) throw new TextProblem("a second YAML document starts here. Remove the --- above it", tree.line);
    root = tree;
  }
  return root ?? { kind: "list", line: 1, items: [] };
}

/** The library's own messages quote the text, which may be an answer. */
function syntaxProblem(code: string, line: number): TextProblem {
  const cause = code.toLowerCase().replaceAll("_", " ");
  return new TextProblem(`not valid YAML (${cause}). Indent with spaces, and quote text that has a colon`, line);
}

function* tokens(text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    checkDepth(parser.stack.length, lines.lineStarts.length);
  }
  yield* parser.end();
}

/** Aliases share their anchor's tree, but each use counts in full toward `maxSize`. */
function toTree(root: ParsedNode | null, lineAt: (offset: number) => number, maxSize: number): Tree {
  const anchors = new Map<string, { tree: Tree; size: number }>();
  let size = 0;

  function visit(node: ParsedNode | null, parentLine: number): Tree {
    if (!node) return { kind: "text", line: parentLine, text: "" };
    const line = lineAt(node.range[0]);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) throw new TextProblem("this alias has no anchor before it. Quote text that starts with *", line);
      size += anchor.size;
      if (size > maxSize) throw new TextProblem("aliases expand to too much data", line);
      return anchor.tree;
    }
    const before = size++;
    let tree: Tree;
    if (isSeq(node)) {
      tree = { kind: "list", line, items: node.items.map((item) => visit(item, line)) };
    } else if (isMap(node)) {
      const entries = node.items.map((pair): Entry => {
        const key = visit(pair.key, line);
        if (key.kind !== "text") throw new TextProblem("a key must be text. Put it in quotes", key.line);
        return { key: key.text, line: key.line, value: visit(pair.value, key.line) };
      });
      tree = { kind: "map", line, entries: merge(entries) };
    } else {
      tree = { kind: "text", line, text: node.source };
      size += node.source.length;
    }
    if (node.anchor) anchors.set(node.anchor, { tree, size: size - before });
    return tree;
  }
  return visit(root, 1);
}

function merge(entries: Entry[]): Entry[] {
  const merged = entries.filter(({ key }) => key !== "<<");
  if (merged.length === entries.length) return entries;
  const taken = new Set(merged.map(({ key }) => key));
  for (const { key, line, value } of entries) {
    if (key !== "<<") continue;
    for (const source of value.kind === "list" ? value.items : [value]) {
      if (source.kind !== "map") throw new TextProblem("<< can only merge a map", line);
      for (const entry of source.entries) {
        if (!taken.has(entry.key)) merged.push(entry);
        taken.add(entry.key);
      }
    }
  }
  return merged;
}
