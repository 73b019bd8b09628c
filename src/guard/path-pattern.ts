import { parse, pathToRegexp } from "path-to-regexp";
import { decodeLeniently } from "./path-spellings.ts";

const NAME = '(?:[\\p{ID_Continue}$]+|"[^"]+")';
// Built on first use: Unicode classes are slow to compile, and most gates have no patterns.
const syntax = (source: string): RegExp => new RegExp(source.replaceAll("NAME", NAME), "gu");

/** Syntax of other routers that would be misread here, with what to write instead. */
const UNSUPPORTED: [source: string, advice: string][] = [
  [":NAME(?:\\(|\\{(?!/|[.-]:))", "a parameter with a regular expression. Leave that out, or give a RegExp"],
  ["[[\\]<>]|/\\{\\w+\\}(?=/|$)", 'a parameter in brackets. Write ":name" for a segment, or "*" for several'],
  ["/\\([^/]*\\)(?=/|$)", "a group in parentheses. Leave it out, or give a RegExp"],
  ["(?<![/.]:NAME)\\?|\\?(?=[^/])|#", "a query, a fragment or an optional character. Give the path alone, or a RegExp"],
  ["[|^\\\\]", "part of a regular expression. Give a RegExp"],
];

const PARAMETER = ':"p"';
const ANYTHING = '{*"w"}';

/** Rewrites what else we understand into the syntax of path-to-regexp, which is that of Express 5. */
function toLibrarySyntax(pattern: string, wide: boolean): string {
  const pieces = syntax(
    "/(?:\\*+(?::NAME)?|:NAME\\*)$|/:NAME[*+](?=/|$)|[/.]:NAME\\?|:NAME|\\*+(?:NAME)?|/\\$\\w+|[:()+!]",
  );
  return pattern.replace(pieces, (piece, at: number) => {
    const [first] = piece;
    if (piece.length === 1 && first !== "*") return `\\${first}`;
    if (piece.endsWith("?")) return `{${first}${PARAMETER}}`;
    if (piece.endsWith("+")) return '/*"w"';
    if (piece.startsWith("/$")) return wide ? `/${PARAMETER}` : piece;
    if (first === "/") return `{/${ANYTHING}}`;
    // Routers disagree whether the letters after a star are its name, and whether "a:b" holds a parameter.
    if (first === "*") return wide ? ANYTHING : ANYTHING + piece.replace(/^\*+/, "");
    return wide || "/.-{".includes(pattern[at - 1]) ? PARAMETER : `\\${piece}`;
  });
}

/** Express 4 makes a regular expression of a path, so that `+`, `$` and parentheses are not letters there. */
function asExpress4Reads(pattern: string): RegExp[] {
  if (!/[+()$]/.test(pattern)) return [];
  const source = pattern.replace(/:\w+|[.*{}]/g, (piece) => (piece === "*" ? ".*" : piece[1] ? "[^/]+" : `\\${piece}`));
  try {
    return [new RegExp(`^${source}$`, "is")];
  } catch {
    return [];
  }
}

const tidyText = (text: string): string =>
  decodeLeniently(text, decodeURIComponent)
    .replace(/;[^/]*/g, "")
    .toLowerCase();

/**
 * The regular expressions for one entry of `paths`. With `wide`, for `only`, they match whatever any router could mean
 * by it, in any letter case; otherwise only what all routers agree on. Throws an Error that says what is wrong with it.
 */
export function compilePattern(pattern: string | RegExp, wide: boolean): RegExp[] {
  if (pattern instanceof RegExp) {
    const flags = new Set(pattern.flags.replace(/[gy]/g, "") + (wide ? "is" : "s"));
    return [new RegExp(pattern.source, [...flags].join(""))];
  }
  for (const [source, advice] of UNSUPPORTED) if (syntax(source).test(pattern)) throw new Error(advice);
  if (!wide && syntax("[/{]\\*NAME").test(pattern))
    throw new Error('a named wildcard. Write "*" alone, or give a RegExp');

  const tidy = wide ? pattern.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "") : pattern;
  try {
    const tokens = parse(toLibrarySyntax(tidy, wide), { encodePath: wide ? tidyText : undefined });
    const { regexp } = pathToRegexp(tokens, { sensitive: !wide, trailing: false });
    return wide ? [regexp, ...asExpress4Reads(tidy)] : [regexp];
  } catch (cause) {
    throw new Error("an unmatched brace, or two parameters with nothing between them. Give a RegExp", { cause });
  }
}

/** A route's pattern without its parameters' names, so that two ways to write one route compare equal. */
export const routeShape = (pattern: string): string => pattern.replace(/:\w+/g, ":");
