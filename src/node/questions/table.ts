import { CsvError, type Options, parse } from "csv-parse/sync";
import type { Question } from "../../challenges/question/types.ts";
import { TextProblem } from "../read-text.ts";
import { checkName, isAnswerName, nameOf, toQuestion } from "./entry.ts";
import { type FenceRules, isFence, withoutFence } from "./fence.ts";

const DIALECT: Options = { record_delimiter: "\n", relax_column_count: true, relax_quotes: true, trim: true };
const MAX_TITLE_ROWS = 50;
/** A character that an empty row does not have. */
const FILLED = /[^\s,;"]/;

interface Header {
  names: string[];
  delimiter: string;
  offset: number;
  line: number;
}

const isQuestionName = (name: string): boolean => name === "question" || name === "questions";

const FENCES: FenceRules = {
  isData: (before) => findHeader(before) !== undefined,
  holdsQuestions: ({ text }) => findHeader(text) !== undefined,
};

/** Reads CSV or TSV. The header row decides the delimiter, so commas inside the data cannot mislead. */
export function readTable(file: string): Question[] {
  const text = withoutFence(file, FENCES);
  const header = findHeader(text);
  if (!header) {
    const firstLine = text.slice(0, Math.max(0, text.search(FILLED))).split("\n").length;
    throw new TextProblem('found no header row with a "question" and an "answer" column', firstLine);
  }
  const { names, delimiter, offset, line: headerLine } = header;
  for (const name of names) checkName(name, headerLine);
  if (names.filter(isQuestionName).length > 1) throw new TextProblem('there are two "question" columns', headerLine);
  const questionColumn = names.findIndex(isQuestionName);
  const holdsAnswer = names.map(isAnswerName);
  const questions: Question[] = [];
  let lastLine = 0;
  let lastEmptyLines = 0;
  const nextLine = (emptyLines: number): number => headerLine + lastLine + emptyLines - lastEmptyLines;

  function readRow(cells: string[], line: number): void {
    if (cells.every((cell) => cell.trim() === "")) return;
    if (isFence(cells[0]) && cells.slice(1).every((cell) => cell === "")) return;
    if (names.every((name, column) => name === nameOf(cells[column] ?? ""))) return;
    // Unnamed columns to the left are row numbers; to the right they are the rest of a split cell.
    const stray = cells.findIndex((cell, column) => column > questionColumn && !names[column] && cell.trim() !== "");
    if (stray >= 0) {
      throw new TextProblem(
        `column ${stray + 1} has no header. Name it, or quote text that contains the separator`,
        line,
      );
    }
    const answers = cells.filter((_, column) => holdsAnswer[column]);
    questions.push(toQuestion(cells[questionColumn] ?? "", answers, line));
  }

  try {
    parse(text.slice(offset), {
      ...DIALECT,
      delimiter,
      skip_empty_lines: true,
      on_record(cells: string[], { lines, empty_lines }) {
        readRow(cells, nextLine(empty_lines));
        [lastLine, lastEmptyLines] = [lines, empty_lines];
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The library's own messages quote the cell.
    throw new TextProblem(
      "a quote is misplaced or never closed. Quote the whole cell, and double the quotes inside it",
      nextLine(Number(error.empty_lines)),
    );
  }
  return questions;
}

function findHeader(text: string): Header | undefined {
  let delimiters = [",", ";", "\t", "|"];
  let titles = 0;
  for (let offset = 0, line = 1; offset < text.length && titles <= MAX_TITLE_ROWS; line++) {
    const found = text.indexOf("\n", offset);
    const end = found < 0 ? text.length : found;
    const row = text.slice(offset, Math.min(end, offset + 20_000));
    if (FILLED.test(row)) {
      titles++;
      const declared = /^"?sep=(.)/i.exec(row)?.[1];
      if (declared) delimiters = [declared, ...delimiters];
      for (const delimiter of /question/i.test(row) ? delimiters : []) {
        const names = splitRow(row, delimiter).map(nameOf);
        if (names.some(isQuestionName) && names.some(isAnswerName)) return { names, delimiter, offset, line };
      }
    }
    offset = end + 1;
  }
  return undefined;
}

function splitRow(row: string, delimiter: string): string[] {
  try {
    return parse(row, { ...DIALECT, delimiter })[0] ?? [];
  } catch {
    return [];
  }
}
