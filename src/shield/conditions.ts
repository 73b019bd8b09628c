import { type Address, parseRange } from "../core/address.ts";
import { isRecord, type OptionChecker } from "../core/options.ts";
import { compilePattern } from "../guard/path-pattern.ts";
import type { RequestHead } from "../http/client.ts";

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** One value or a list, as a list. An empty one is refused: it could mean everything or nothing. */
export function listOf(option: string, given: unknown, check: OptionChecker): unknown[] {
  const list = [given].flat();
  return list.length > 0 ? list : check.fail(option, "must not be an empty list");
}

/** Without the flags that make `test` remember where it stopped. */
const stateless = ({ source, flags }: RegExp): RegExp => new RegExp(source, flags.replace(/[gy]/g, ""));

/** A regular expression's source that matches this text. */
export const literal = (text: string): string => text.replace(/[^\w ]/g, (char) => (char > "~" ? char : `\\${char}`));

const anyOf =
  (patterns: readonly RegExp[]) =>
  (text: string): boolean => {
    for (const pattern of patterns) if (pattern.test(text)) return true;
    return false;
  };

function textTest(
  option: string,
  given: unknown,
  toPattern: (text: string) => RegExp,
  check: OptionChecker,
): (text: string) => boolean {
  const items = listOf(option, given, check);
  const texts = items.filter((item) => !(item instanceof RegExp)).map((item) => literal(check.text(option, item)));
  const patterns = items.filter((item) => item instanceof RegExp).map(stateless);
  // As one pattern, because every request is held against it.
  if (texts.length > 0) patterns.push(toPattern(`(?:${texts.join("|")})`));
  return anyOf(patterns);
}

export const userAgentTest = (option: string, given: unknown, check: OptionChecker): ((text: string) => boolean) =>
  textTest(option, given, (source) => new RegExp(source, "i"), check);

export function networkTest(option: string, given: unknown, check: OptionChecker): (address: Address) => boolean {
  const ranges = listOf(option, given, check).map(
    (range) =>
      (typeof range === "string" && parseRange(range.trim())) ||
      check.fail(option, 'must list addresses, ranges such as 192.0.2.0/24, "loopback" or "private"'),
  );
  return (address) => ranges.some((contains) => contains(address));
}

/** HEAD goes with GET, because servers answer both with one handler. */
export function methodTest(option: string, given: unknown, check: OptionChecker): (method: string) => boolean {
  const methods = listOf(option, given, check).map((method) =>
    typeof method === "string" && /^[a-z-]+$/i.test(method)
      ? method.toUpperCase()
      : check.fail(option, "must list methods, such as GET"),
  );
  return (method) => methods.includes(method) || (method === "HEAD" && methods.includes("GET"));
}

export function headerTest(option: string, given: unknown, check: OptionChecker): (request: RequestHead) => boolean {
  if (!isRecord(given) || Object.keys(given).length === 0) return check.fail(option, "must map names to values");
  const tests = Object.entries(given).map(([name, wanted]) => {
    if (!TOKEN.test(name)) check.fail(option, "has a key that is not the name of a header");
    const key = name.toLowerCase();
    if (typeof wanted === "boolean") return ({ headers }: RequestHead) => (headers.get(key) !== null) === wanted;
    const matches = textTest(`${option}.${name}`, wanted, (source) => new RegExp(`^${source}$`), check);
    return ({ headers }: RequestHead) => {
      const value = headers.get(key);
      return value !== null && matches(value);
    };
  });
  return (request) => tests.every((test) => test(request));
}

/** With `wide` it matches whatever any router could mean by a pattern, and otherwise only what all agree on. */
export function pathTest(
  option: string,
  given: unknown,
  wide: boolean,
  check: OptionChecker,
): (path: string) => boolean {
  const patterns = listOf(option, given, check).flatMap((pattern) => {
    if (!(pattern instanceof RegExp) && !(typeof pattern === "string" && /^[/*]/.test(pattern))) {
      return check.fail(option, 'must list patterns that start with "/", or regular expressions');
    }
    try {
      return compilePattern(pattern, wide);
    } catch (error) {
      return check.fail(option, `has ${(error as Error).message}`);
    }
  });
  return anyOf(patterns);
}
