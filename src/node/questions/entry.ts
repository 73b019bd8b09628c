import type { Question } from "../../challenges/question/types.ts";
import { TextProblem } from "../read-text.ts";

/** A header or key without its letter case, its padding, or the colon of a Ruby symbol or a label. */
export function nameOf(label: string): string {
  return label.replaceAll(":", "").trim().toLowerCase();
}

/** Whether a column or key holds answers: `answer`, `Answers`, `Answer 2`, `answer_3`. */
export function isAnswerName(label: string): boolean {
  return /^answer(s|\(s\))?[\s_.#-]*(\d+|\(\d+\))?$/.test(nameOf(label));
}

/** Refuses a name like "Other answer": ignoring it may lose right answers, and reading it may accept wrong ones. */
export function checkName(label: string, line: number): void {
  if (!/answer/i.test(label) || isAnswerName(label)) return;
  throw new TextProblem(
    'a name here is unclear. Use "answer" or "answer 2", or a name without the word "answer"',
    line,
  );
}

/** Trims a question and its answers, and refuses it if either is missing. */
export function toQuestion(text: string, given: string[], line: number): Question {
  const question = text.trim();
  const answers = given.map((answer) => answer.trim()).filter(Boolean);
  if (!question) throw new TextProblem("the question is missing", line);
  if (answers.length === 0) throw new TextProblem("this question has no answer", line);
  return { question, answers };
}
