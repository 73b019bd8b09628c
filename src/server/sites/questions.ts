import { createHash } from "node:crypto";
import { type Question, question } from "../../index.ts";
import { isAnswerName, nameOf, toQuestion } from "../../node/questions/entry.ts";
import {
  isEncoding,
  joinRepeats,
  type LoadQuestionsOptions,
  readQuestionFile,
} from "../../node/questions/load-questions.ts";
import { FileError, sizeText, TextProblem, type TextSource } from "../../node/read-text.ts";
import { SiteError } from "./settings.ts";
import type { Site } from "./site.ts";

export const MAX_QUESTIONS = 5000;
/** Of a file, and of the list as it is typed. The console posts one of each, and nginx takes 1 MB by default. */
export const MAX_QUESTION_BYTES = 500 * 1024;

const SEPARATOR = /(?<!\\)\||\t/;

/** The list as it is typed: a question and its answers on each line, between bars. */
export const questionsAsText = (questions: readonly Question[]): string =>
  questions
    .map(({ question, answers }) => [question, ...answers].map((cell) => cell.replaceAll("|", "\\|")).join(" | "))
    .join("\n");

/** Reads what `questionsAsText` writes, and rows that are pasted from a spreadsheet. Throws a SiteError. */
export function readTypedQuestions(text: string): Question[] {
  checkSize(text.replaceAll("\r", ""));
  const rows = text.split(/\r\n?|\n/);
  const top = rows.findIndex((row) => row.trim());
  return rows.flatMap((row, index) => {
    const [first, ...answers] = row.split(SEPARATOR).map((cell) => cell.replaceAll("\\|", "|").trim());
    const filled = answers.filter(Boolean);
    const isHeader = index === top && /^questions?$/.test(nameOf(first)) && filled.every(isAnswerName);
    if (isHeader || (!first && filled.length === 0)) return [];
    try {
      return toQuestion(first, answers, index + 1);
    } catch (error) {
      if (!(error instanceof TextProblem)) throw error;
      throw new SiteError(`Line ${error.line} of the questions: ${error.message}. Write: question | answer`);
    }
  });
}

/** Reads a file in any format of `loadQuestions`. Throws a SiteError that names the file and the line. */
export async function readSiteQuestions(source: TextSource, options: LoadQuestionsOptions): Promise<Question[]> {
  if (!isEncoding(options.encoding)) throw new SiteError("encoding must name a code page, such as windows-1251");
  return readQuestionFile(source, options, MAX_QUESTION_BYTES).catch((error) => {
    throw error instanceof FileError ? new SiteError(error.message) : error;
  });
}

function checkSize(text: string): void {
  if (Buffer.byteLength(text) <= MAX_QUESTION_BYTES) return;
  throw new SiteError(`A site's questions and answers can take at most ${sizeText(MAX_QUESTION_BYTES)}`);
}

function checkQuestion(entry: Question): void {
  try {
    question({ questions: [entry] });
  } catch (error) {
    // The library's message begins with the place in its own option, which means nothing to an operator.
    const [, answer, problem] = /^[^"]*"questions\[0\](\.answers)?[^"]*" (.*)/.exec((error as Error).message) ?? [];
    if (!problem) throw error;
    const named = `question "${entry.question.slice(0, 60)}"`;
    throw new SiteError(answer ? `Each answer to the ${named} ${problem}` : `The ${named} ${problem}`);
  }
}

/** The questions as they are kept: each once, and on one line so that it can be typed. Throws a SiteError. */
export function checkQuestions(given: readonly Question[]): Question[] {
  const oneLine = (text: string): string => text.replace(/[\t\n\r]+/g, " ");
  const questions = joinRepeats(
    given.map(({ question, answers }) => ({ question: oneLine(question), answers: answers.map(oneLine) })),
  );
  if (questions.length > MAX_QUESTIONS) {
    throw new SiteError(`A site can have at most ${MAX_QUESTIONS} questions, and these are ${questions.length}`);
  }
  checkSize(questionsAsText(questions));
  for (const entry of questions) checkQuestion(entry);
  return questions;
}

/** What a `Site` says of its questions. */
export const summaryOf = (questions: readonly Question[]): Pick<Site, "questionCount" | "questionsHash"> => ({
  questionCount: questions.length,
  questionsHash: createHash("sha256").update(JSON.stringify(questions)).digest("base64url"),
});
