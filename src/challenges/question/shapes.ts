// The shapes in which a site may write its questions: the same that a question file may have.
import { isRecord } from "../../core/options.ts";
import { isLanguageTag } from "../../locales/index.ts";

/** Whether an object's keys are locales, and not questions. An answer is never an object, so that settles it too. */
export function isByLocale(given: unknown): given is Record<string, unknown> {
  if (!isRecord(given)) return false;
  return Object.keys(given).every(isLanguageTag) || Object.values(given).flat().some(isRecord);
}

/** Answers as a list. Only those that are written as one text are split. */
export function answerList(given: unknown, separator: string | undefined): readonly unknown[] {
  if (Array.isArray(given)) return given;
  if (typeof given !== "string" || separator === undefined) return given == null ? [] : [given];
  return given
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);
}

/** Turns each entry of a map into `{ question, answers }`. Anything else stays as it is, for the caller to check. */
export function questionList(set: unknown, separator: string | undefined): unknown[] {
  const isList = Array.isArray(set);
  if (!isList && !isRecord(set)) return [];
  return Array.from(isList ? set : [set]).flatMap((item: unknown): unknown[] => {
    if (!isRecord(item) || Object.keys(item).some((key) => /^(?:question|answers?)$/i.test(key))) return [item];
    const entries = item instanceof Map ? [...item] : Object.entries(item);
    // Otherwise { q: ..., a: ... } would pass as two questions named "q" and "a".
    if (isList && entries.length !== 1) return [item];
    return entries.map(([question, answers]) => ({ question, answers: answerList(answers, separator) }));
  });
}
