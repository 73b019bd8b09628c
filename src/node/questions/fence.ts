import { TextProblem } from "../read-text.ts";

/** A Markdown code block. `start` and `end` are the indexes of its two fence lines. */
interface Block {
  start: number;
  /** Undefined if it is never closed. */
  end?: number;
  indent: number;
  marker: string;
  language: string;
}

/** What a format knows about fences in its files. */
export interface FenceRules {
  /** Whether the first fence is part of the data, as in a question about code. `before` is the text above it. */
  isData(before: string, isIndented: boolean): boolean;
  /** Whether a block is one that holds the questions. */
  holdsQuestions(block: { language: string; text: string; isOnly: boolean }): boolean;
  /** Matches a line that starts with a key. Such a line is refused outside the fences. */
  keyLine?: RegExp;
}

// The lookaheads stop backtracking, which would take minutes on one very long line.
const FENCE = /^([ \t]*)(`{3,}|~{3,})(?![`~])[ \t]*(?![ \t])(\w*)(?!\w)[^`]*$/;
/** A question mark with a separator and more text behind it, or the key of a question or an answer. */
const LIKE_A_QUESTION = /\?["']?[,;\t|:] *\S|^[\s"-]*(?:question|answers?)"?: *\S/i;

export const isFence = (line: string): boolean => FENCE.test(line);

function findBlocks(lines: string[]): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  lines.forEach((line, index) => {
    const [, indent, marker, language] = FENCE.exec(line) ?? [];
    if (!marker) return;
    if (!open) {
      open = { start: index, indent: indent.length, marker, language: language.toLowerCase() };
      blocks.push(open);
    } else if (marker.startsWith(open.marker) && !language && indent.length <= open.indent) {
      open.end = index;
      open = undefined;
    }
  });
  return blocks;
}

/** Text outside the fences is dropped as prose, so a question or a setting that was added there must not go unnoticed. */
function refuseDataOutside(lines: string[], blocks: Block[], { keyLine }: FenceRules): void {
  const outside = [...lines];
  for (const { start, end = start } of blocks) outside.fill("", start, end + 1);
  const index = outside.findIndex((line) => LIKE_A_QUESTION.test(line) || keyLine?.test(line));
  if (index < 0) return;
  const found = LIKE_A_QUESTION.test(outside[index]) ? "a question" : "a key";
  throw new TextProblem(
    `this looks like ${found} outside the Markdown code fence. Remove the fence and the prose around it`,
    index + 1,
  );
}

/** Empties the lines of a Markdown code fence and of the prose around it. The other lines keep their numbers. */
export function withoutFence(text: string, rules: FenceRules): string {
  if (!/```|~~~/.test(text)) return text;
  const lines = text.split("\n");
  const blocks = findBlocks(lines);
  const [first] = blocks;
  if (!first || rules.isData(lines.slice(0, first.start).join("\n"), first.indent > 0)) return text;
  if (first.end === undefined) {
    // With one fence there is no telling which side is prose, so both are read.
    lines[first.start] = "";
    const rest = lines.join("\n").trimEnd();
    return rest.endsWith(first.marker) ? rest.slice(0, -first.marker.length) : rest;
  }

  const textOf = ({ start, end }: Block): string => lines.slice(start + 1, end).join("\n");
  const [chosen, second] = blocks.filter((block) =>
    rules.holdsQuestions({ language: block.language, text: textOf(block), isOnly: blocks.length === 1 }),
  );
  if (second) throw new TextProblem("a second Markdown code fence starts here. Keep only one", second.start + 1);
  if (!chosen) return text;
  refuseDataOutside(lines, blocks, rules);
  return "\n".repeat(chosen.start + 1) + textOf(chosen);
}
