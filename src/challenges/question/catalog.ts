import { normalizeAnswer } from "../../core/answers.ts";
import { isRecord, type OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import { isLanguageTag } from "../../locales/index.ts";
import { withNumberForms } from "./match.ts";
import { answerList, isByLocale, questionList } from "./shapes.ts";
import type { Question } from "./types.ts";

type Answer = string | number;

/** A question as a site writes it. */
export interface QuestionInput {
  question: string;
  answers: readonly (string | number)[];
  /** The language that this question is written in, where it differs from that of its list. */
  lang?: string;
}

/** A question with one answer, or with its answers in one text. */
type ShortQuestionInput = Omit<QuestionInput, "answers"> & ({ answers: Answer } | { answer: Answer });

/** Each question with its answer or answers. */
type QuestionMap =
  Readonly<Record<string, Answer | readonly Answer[]>> | ReadonlyMap<string, Answer | readonly Answer[]>;

/** The questions of one language. */
export type QuestionSet = readonly (QuestionInput | ShortQuestionInput | QuestionMap)[] | QuestionMap;

/** The options that give a site's own questions. */
interface CatalogOptions {
  questions?: unknown;
  lang?: string;
  separator?: string;
}

/** A checked question. */
export interface Entry extends Question {
  lang: string;
}

/** Of the question and its answers as JSON. The rest of a token is left for the action and `data`. */
const MAX_BYTES = 2000;

function readLanguage(path: string, value: unknown, check: OptionChecker): string {
  const tag = check.text(path, value);
  return isLanguageTag(tag) ? tag.replaceAll("_", "-") : check.fail(path, "must be a language tag, such as pt-BR");
}

/** Checks one question. Its text and answers stay out of the error. */
export function readEntry(
  path: string,
  given: unknown,
  { lang, separator }: { lang: string; separator?: string },
  check: OptionChecker,
): Entry {
  if (!isRecord(given)) return check.fail(path, "must be { question, answers }");
  const fits = (value: unknown): void => {
    if (new TextEncoder().encode(JSON.stringify(value)).length <= MAX_BYTES) return;
    check.fail(path, `does not fit a token: a question and its answers may take ${MAX_BYTES} bytes`);
  };
  const question = check.text(`${path}.question`, given.question).trim();
  if (separator === undefined && typeof given.answers === "string" && given.answers.includes(",")) {
    check.fail(`${path}.answers`, 'has a comma, which could separate two answers. Write a list, or give "separator"');
  }
  const listed = answerList(given.answers ?? given.answer, given.answers === undefined ? undefined : separator);
  if (listed.length === 0) check.fail(`${path}.answers`, "must be an answer, or a list of at least one");
  const texts = Array.from(listed, (answer, at) => {
    const text = Number.isFinite(answer) || typeof answer === "boolean" ? String(answer) : answer;
    if (typeof text === "string" && text.length <= 1024 && normalizeAnswer(text) !== "") return text;
    return check.fail(`${path}.answers[${at}]`, "must be a number, or text of 1 to 1024 characters that is not blank");
  });
  // Checked before the number forms too, so that a huge reply is refused without being searched.
  fits([question, texts]);
  const answers = withNumberForms({ question, answers: texts });
  fits([question, answers]);
  return { question, answers, lang: given.lang === undefined ? lang : readLanguage(`${path}.lang`, given.lang, check) };
}

/** Checks the options, and gives a function that draws one of `questions` for a locale. Undefined without any. */
export function readCatalog(
  { questions, lang, separator }: CatalogOptions,
  check: OptionChecker,
): ((locale: string, random: Random) => Entry) | undefined {
  if (separator !== undefined && (typeof separator !== "string" || separator === "")) {
    check.fail("separator", 'must be text, such as ","');
  }
  const given = questions instanceof Map ? Object.fromEntries(questions) : questions;
  if (lang !== undefined && (given === undefined || isByLocale(given))) {
    check.fail("lang", 'needs "questions" that are not given by locale');
  }
  if (given === undefined) return undefined;

  const lists = new Map<string, Entry[]>();
  const add = (path: string, set: unknown, tag: string): void => {
    if (lists.has(tag.toLowerCase())) check.fail(path, "repeats a locale");
    const items = questionList(set, separator);
    if (items.length === 0) check.fail(path, "must list at least one question");
    lists.set(
      tag.toLowerCase(),
      items.map((item, at) => readEntry(`${path}[${at}]`, item, { lang: tag, separator }, check)),
    );
  };
  if (isByLocale(given)) {
    for (const [key, set] of Object.entries(given)) {
      add(`questions.${key}`, set, readLanguage(`questions.${key}`, key, check));
    }
  } else add("questions", given, readLanguage("lang", lang ?? "en", check));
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
