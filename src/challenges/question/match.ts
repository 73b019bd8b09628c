import { distance } from "fastest-levenshtein";
import { type AnswerOptions, normalizeAnswer } from "../../core/answers.ts";
import { hasNumber, otherForm } from "./numbers.ts";
import type { Question } from "./types.ts";
import { words } from "./words.ts";

/** Drops the punctuation of a sentence, but not the sign or the point of a number, nor an answer that is all marks. */
function tidy(text: string, options?: AnswerOptions): string {
  const plain = normalizeAnswer(text, options).replace(/[‘’ʼ]/g, "'").replace(/[‐–−]/g, "-");
  const trimmed = plain.replace(/^(?:["'“”„«»¿¡ ]|[,:;](?!\d))+|["'“”«».,:;!?。、 ]+$/g, "");
  return (trimmed || plain).replace(/(?<=\p{L}) ?- ?(?=\p{L})/gu, " ");
}

const compact = (text: string, options?: AnswerOptions): string => tidy(text, options).replaceAll(" ", "");

/** Adds `21` to `twenty-one` and the reverse, unless that would give away "Write 21 in words". */
export function withNumberForms({ question, answers }: Question): string[] {
  const spaced = (text: string): string => ` ${tidy(text).replace(/[^\p{L}\p{N}]+/gu, " ")} `;
  const forms = answers.flatMap((answer) => otherForm(tidy(answer)) ?? []);
  return [...new Set([...answers, ...forms.filter((form) => !spaced(question).includes(spaced(form)))])];
}

/** Whether the typed text is one of the answers, apart from spaces, hyphens, end punctuation and an article. */
export function isAnswer(answers: readonly string[], typed: string, options: AnswerOptions): boolean {
  const forms = [typed, typed.replace(/^\s*(?:an?|the) +(?=\p{L}{3})/iu, "")].map((form) => compact(form, options));
  return forms[0] !== "" && answers.some((answer) => forms.includes(compact(answer, options)));
}

/** Each run of words in the question: any of them may be an option that it offers. */
function* phrases(question: string, maxLength: number): Generator<string> {
  const segmenter = new Intl.Segmenter("en", { granularity: "word" });
  const parts = normalizeAnswer(question)
    .split(/(['’:.])/)
    .flatMap((piece) => Array.from(segmenter.segment(piece), ({ segment }) => segment))
    .filter((part) => part !== " ");
  for (let start = 0; start < parts.length; start++) {
    let phrase = "";
    for (let end = start; end < parts.length && phrase.length <= maxLength; end++) {
      phrase += parts[end];
      yield phrase;
    }
  }
}

/** Whether the typed text is a slip of at most `typos` edits, and nearer to an answer than to any other option. */
export function isTypo({ question, answers }: Question, typed: string, typos: number, options: AnswerOptions): boolean {
  if ([typed, ...answers].some((text) => hasNumber(tidy(text)))) return false;
  const guess = compact(typed);
  const slips = answers.flatMap((answer) => {
    const wanted = compact(answer);
    const length = [...wanted].length;
    const edits = distance(wanted, guess);
    const allowed = Math.min(typos, length < 5 ? 0 : length < 9 ? 1 : 2);
    // The wrong case is not a typo: it would undo `caseSensitive`.
    const rightCase = distance(compact(answer, options), compact(typed, options)) <= edits;
    return edits <= allowed && rightCase ? [edits] : [];
  });
  if (slips.length === 0) return false;

  const edits = Math.min(...slips);
  const accepted = new Set(answers.map((answer) => compact(answer)));
  // Days and months are options even where the question does not list them.
  return [...phrases(question, guess.length + edits), ...words("weekday", "month")]
    .map((rival) => compact(rival))
    .every((rival) => accepted.has(rival) || distance(rival, guess) > edits);
}
