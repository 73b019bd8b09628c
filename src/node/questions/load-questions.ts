import { extname } from "node:path";
import type { Question } from "../../challenges/question/types.ts";
import { optionChecker } from "../../core/options.ts";
import { nameOfSource, readText, TextProblem, type TextSource } from "../read-text.ts";
import { readDocument } from "./document.ts";
import { parseJson } from "./json.ts";
import { readTable } from "./table.ts";
import { parseYaml } from "./yaml.ts";

/** Options of `loadQuestions`. */
export interface LoadQuestionsOptions {
  /** The section to read from a file that has environment sections. Default: `NODE_ENV`. */
  environment?: string;
  /** The code page of a file that is not Unicode, such as `windows-1251`. Default: Windows-1252. */
  encoding?: string;
}

const MAX_BYTES = 10 * 2 ** 20;

/**
 * Reads questions for `question({ questions })` from a YAML, JSON, CSV or TSV file of up to 10 MB.
 * Answers stay as typed. Rejects with an error that names the file and line, and never quotes an answer.
 *
 * @example
 * ```ts
 * import { question } from "postern";
 * import { loadQuestions } from "postern/node";
 *
 * const challenge = question({ questions: await loadQuestions("questions.csv") });
 * ```
 */
export async function loadQuestions(path: string | URL, options: LoadQuestionsOptions = {}): Promise<Question[]> {
  const check = optionChecker("loadQuestions");
  if (!(path instanceof URL)) check.text("path", path);
  check.keys(options, ["environment", "encoding"]);
  const { environment, encoding } = options;
  if (environment !== undefined) check.text("environment", environment);
  if (!isEncoding(encoding)) check.fail("encoding", "must name an encoding, such as windows-1251");
  return readQuestionFile(path, options, MAX_BYTES);
}

/** Whether the `encoding` option can have this value. */
export function isEncoding(label: string | undefined): boolean {
  try {
    new TextDecoder(label);
    return true;
  } catch {
    return false;
  }
}

/** As `loadQuestions`, also for an upload, with options that have been checked. */
export function readQuestionFile(
  source: TextSource,
  { environment, encoding }: LoadQuestionsOptions,
  maxBytes: number,
): Promise<Question[]> {
  const extension = extname(nameOfSource(source)).toLowerCase();
  return readText(source, { maxBytes, encoding }, (text) => {
    // Text pasted from a web page brings no-break spaces, which YAML does not take for spaces.
    const questions = text.trim() ? read(text.replaceAll("\xa0", " "), extension, environment) : [];
    if (questions.length === 0) throw new TextProblem("the file holds no questions");
    return joinRepeats(questions);
  });
}

function read(text: string, extension: string, environment: string | undefined): Question[] {
  if (/^\.ya?ml$/.test(extension)) return readDocument(parseYaml(text), environment);
  if (/^\.jsonc?$/.test(extension)) return readDocument(parseJson(text), environment);
  if (/^\.(csv|tsv|tab|txt)$/.test(extension)) return readTable(text);
  throw new TextProblem("the name must end in .yml, .yaml, .json, .csv, .tsv or .txt");
}

/** Kept apart, two entries for one question would each refuse the other's answers. */
export function joinRepeats(questions: Question[]): Question[] {
  const joined = new Map<string, Set<string>>();
  for (const { question, answers } of questions) {
    const known = joined.get(question) ?? new Set();
    for (const answer of answers) known.add(answer);
    joined.set(question, known);
  }
  return Array.from(joined, ([question, answers]) => ({ question, answers: [...answers] }));
}
