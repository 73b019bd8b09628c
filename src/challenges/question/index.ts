import type { Challenge, Draft } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { nearestLanguage } from "../../locales/index.ts";
import { type Entry, type QuestionSet, readCatalog, readEntry } from "./catalog.ts";
import { generateQuestion } from "./generate.ts";
import { generatedLabel } from "./label.ts";
import { isAnswer, isTypo } from "./match.ts";
import { ask, type QuestionSource, report } from "./source.ts";

export type { QuestionInput } from "./catalog.ts";
export type { QuestionSource } from "./source.ts";
export type { Question } from "./types.ts";

/** Options of {@link question}. */
export interface QuestionOptions {
  /** The `kind` in replies and verdicts. Default: `question`. */
  name?: string;
  /**
   * A list, a map of question to answers, or either by locale: `pt-BR` falls back to `pt`, then `en`, then the first.
   * Default: generated ones.
   */
  questions?: QuestionSet | Readonly<Record<string, QuestionSet>>;
  /** Splits `answers` that are written as one text, such as `"2,two"`. Default: none. */
  separator?: string;
  /** The language of `questions` that are not given by locale. Default: `en`. */
  lang?: string;
  /** Asked first. If it fails, is late or gives a malformed question, a local one stands in. */
  source?: QuestionSource;
  /** Seconds to wait for `source`. Default: 2. */
  timeout?: number;
  /** Told of each failure of `source`. Default: one warning per process. */
  onSourceError?: (error: unknown) => void;
  /** The most edits to forgive: 0, 1 or 2; `true` is 1. Never for numbers or under five letters. Default: 0. */
  typos?: boolean | number;
  /** Keep upper and lower case apart. Generated questions never do. Default: false. */
  caseSensitive?: boolean;
}

/** What a question seals into its token. */
export interface QuestionState {
  answers: string[];
  /** Present when typos are forgiven, to tell them from the question's other options. */
  question?: string;
  caseSensitive?: boolean;
  /** Keeps the token's length from telling a short answer from a long one. */
  padding: string;
}

const KEYS = ["name", "questions", "separator", "lang", "source", "timeout", "onSourceError", "typos", "caseSensitive"];

/**
 * A question in plain text: generated, the site's own or fetched. Throws a TypeError that names any bad option.
 *
 * @example
 * ```ts
 * import { createGate, question } from "postern";
 *
 * const questions = [{ question: "Which river runs through our town?", answers: ["Avon"] }];
 * const gate = createGate({ challenge: question({ questions }) });
 * ```
 */
export function question(options: QuestionOptions = {}): Challenge {
  const check = optionChecker("question");
  check.keys(options, KEYS);
  const { name = "question", separator, timeout = 2, typos = 0, caseSensitive = false } = options;
  check.name(name);
  check.number("timeout", timeout, 0.001, 60);
  check.boolean("caseSensitive", caseSensitive);
  const edits = typeof typos === "boolean" ? Number(typos) : check.integer("typos", typos, 0, 2);
  const source = check.callback("source", options.source);
  const onSourceError = check.callback("onSourceError", options.onSourceError);
  const draw = readCatalog(options, check);

  function draft({ question, answers, lang }: Entry, caseSensitive: boolean): Draft<QuestionState> {
    const size = new TextEncoder().encode(JSON.stringify(answers)).length;
    const state: QuestionState = { answers, padding: " ".repeat(Math.max(0, 48 - size)) };
    if (edits > 0) state.question = question;
    if (caseSensitive) state.caseSensitive = true;
    return { state, prompt: question, show: { lang } };
  }

  return {
    name,
    strength: 2 - edits + Number(caseSensitive),
    ...(!draw && !source && { switchLabel: generatedLabel }),
    async create({ random, locale }) {
      if (source) {
        try {
          const reply = await ask(source, locale, timeout);
          return draft(readEntry("source()", reply, { lang: locale, separator }, check), caseSensitive);
        } catch (error) {
          void report(error, onSourceError);
        }
      }
      if (draw) return draft(draw(locale, random), caseSensitive);
      const generated = draft({ ...generateQuestion(random), lang: "en" }, false);
      if (nearestLanguage(locale) === "en") return generated;
      return { ...generated, show: { ...generated.show, languageNote: await generatedLabel(locale) } };
    },
    judge: ({ question, answers, caseSensitive }, typed) =>
      isAnswer(answers, typed, { caseSensitive }) ||
      (question !== undefined && isTypo({ question, answers }, typed, edits, { caseSensitive })),
    solve: ({ answers }) => answers[0],
  } satisfies Challenge<QuestionState>;
}
