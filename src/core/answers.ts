export interface AnswerOptions {
  /** Keep upper and lower case apart. Default: false. */
  caseSensitive?: boolean;
}

const DIGIT = /\p{Nd}/u;

/** Unicode encodes each script's digits as a run from 0 to 9, and adjoining runs are whole tens. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let start = code;
  while (DIGIT.test(String.fromCodePoint(start - 1))) start--;
  return String((code - start) % 10);
}

/** The round trip through upper case unites ß with ss, ς with σ and ı with i; İ leaves a stray dot behind. */
function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase().toLowerCase().replaceAll("i\u0307", "i").replaceAll("ς", "σ");
}

/**
 * The form in which answers are compared: one Unicode form, ASCII digits for every script's digits, no invisible
 * characters, single spaces between words and, unless asked otherwise, one letter case.
 */
export function normalizeAnswer(text: string, { caseSensitive = false }: AnswerOptions = {}): string {
  const plain = text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .normalize("NFKC")
    .replace(/[^\P{Nd}0-9]/gu, asciiDigit);
  return (caseSensitive ? plain : foldCase(plain)).normalize("NFKC").replace(/\s+/g, " ").trim();
}

/** Whether a typed answer equals the expected one once both are normalised. Spaces do not count; blank never matches. */
export function sameAnswer(expected: string | number, typed: string, options?: AnswerOptions): boolean {
  const compact = (text: string): string => normalizeAnswer(text, options).replaceAll(" ", "");
  const wanted = compact(String(expected));
  // No constant-time comparison: a token allows one guess, so timing can teach nothing that is still of use.
  return wanted !== "" && wanted === compact(typed);
}
