import { normalizeAnswer } from "../../core/answers.ts";
import { isRecord, type OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import { withNumberForms } from "./match.ts";
import type { Question } from "./types.ts";

/** A question as a site writes it. */
export interface QuestionInput {
  question: string;
  answers: readonly (string | number)[];
  /** The language that this question is written in, where it differs from that of its list. */
  lang?: string;
}

/** A checked question. */
export interface Entry extends Question {
  lang: string;
}

/** Of the question and its answers as JSON. The rest of a token is left for the action and `data`. */
const MAX_BYTES = 2000;

export function readLanguage(path: string, value: unknown, check: OptionChecker): string {
  const tag = check.text(path, value).replaceAll("_", "-");
  return /^[a-z]{2,3}(?:-[a-z\d]{1,8}){0,3}$/i.test(tag)
    ? tag
    : check.fail(path, "must be a language tag, such as pt-BR");
}

/** Checks one question. Its text and answers stay out of the error. */
export function readEntry(path: string, given: unknown, lang: string, check: OptionChecker): Entry {
  if (!isRecord(given)) return check.fail(path, "must be { question, answers }");
  const fits = (value: unknown): void => {
    if (new TextEncoder().encode(JSON.stringify(value)).length <= MAX_BYTES) return;
    check.fail(path, `does not fit a token: a question and its answers may take ${MAX_BYTES} bytes`);
  };
  const question = check.text(`${path}.question`, given.question).trim();
  if (!Array.isArray(given.answers) || given.answers.length === 0) {
    return check.fail(`${path}.answers`, "must be a list of at least one answer");
  }
  const texts = Array.from(given.answers, (answer: unknown, at) => {
    const text = Number.isFinite(answer) ? String(answer) : answer;
    if (typeof text === "string" && text.length <= 1024 && normalizeAnswer(text) !== "") return text;
    return check.fail(`${path}.answers[${at}]`, "must be a number, or text of 1 to 1024 characters that is not blank");
  });
  // Checked before the number forms too, so that a huge reply is refused without being searched.
  fits([question, texts]);
  const answers = withNumberForms({ question, answers: texts });
  fits([question, answers]);
  return { question, answers, lang: given.lang === undefined ? lang : readLanguage(`${path}.lang`, given.lang, check) };
}

/** Checks the `questions` option, and gives a function that draws one of them for a locale. */
export function readCatalog(
  given: unknown,
  lang: string,
  check: OptionChecker,
): (locale: string, random: Random) => Entry {
  const lists = new Map<string, Entry[]>();
  const add = (path: string, list: unknown, tag: string): void => {
    if (lists.has(tag.toLowerCase())) check.fail(path, "repeats a locale");
    const items = Array.isArray(list) && list.length > 0 ? list : check.fail(path, "must list at least one question");
    lists.set(
      tag.toLowerCase(),
      Array.from(items, (item, at) => readEntry(`${path}[${at}]`, item, tag, check)),
    );
  };
  if (isRecord(given)) {
    for (const [key, list] of Object.entries(given)) {
      add(`questions.${key}`, list, readLanguage(`questions.${key}`, key, check));
    }
  } else add("questions", given, lang);
  const [first] = lists.values();
  if (!first) check.fail("questions", "must name at least one locale");

  return (locale, random) => {
    for (const parts = locale.toLowerCase().split("-"); parts.length > 0; parts.pop()) {
      const list = lists.get(parts.join("-"));
      if (list) return random.pick(list);
    }
    return random.pick(lists.get("en") ?? first);
  };
}
