import { type Address, parseAddress } from "../core/address.ts";
import { decodeLeniently, lenientSpellings } from "../guard/path-spellings.ts";
import { isUnambiguous, readingsOf } from "./paths.ts";
import type { Rule, Ruling } from "./rules.ts";
import { STRENGTHS } from "./strengths.ts";
import { pathOf, type Visit } from "./visit.ts";

/** Some frameworks route by these instead of by the request's own path or method. */
const PATH_OVERRIDES = ["x-original-url", "x-rewrite-url"];
const METHOD_OVERRIDES = ["x-http-method-override", "x-http-method", "x-method-override"];

const severityOf = ({ action, strength }: Ruling): number =>
  action === "allow" ? -1 : action === "deny" ? STRENGTHS.length : STRENGTHS.indexOf(strength);

const stricter = (held: Ruling | undefined, next: Ruling): Ruling =>
  held && severityOf(held) >= severityOf(next) ? held : next;

/** `maybe`: it depends on how the app reads the request. */
type Match = "yes" | "no" | "maybe";

/** Makes the function that holds one request's path against a rule. It works out the readings only if a rule needs them. */
function pathMatcher({ target, headers }: Visit): (rule: Rule) => Match {
  if (target === undefined || PATH_OVERRIDES.some((name) => headers.get(name) !== null)) {
    return (rule) => (rule.path ? "maybe" : "yes");
  }
  const path = pathOf(target);
  const plain = isUnambiguous(path);
  let readings: { all: string[] | undefined } | undefined;
  return ({ path: matches, action }) => {
    if (!matches) return "yes";
    if (action === "allow") {
      return plain && (matches(path) || (path.includes("%") && matches(decodeLeniently(path, decodeURI))))
        ? "yes"
        : "no";
    }
    readings ??= { all: plain ? lenientSpellings([path]) : readingsOf(path) };
    if (readings.all && !readings.all.some(matches)) return "no";
    return plain ? "yes" : "maybe";
  };
}

function matchMethod({ method: matches }: Rule, { method, headers }: Visit): Match {
  if (!matches) return "yes";
  const methods = [method, ...METHOD_OVERRIDES.flatMap((name) => headers.get(name)?.toUpperCase() ?? [])];
  return methods.every(matches) ? "yes" : methods.some(matches) ? "maybe" : "no";
}

/**
 * Gives the first rule that matches, or `otherwise`. A rule that may or may not match, because servers differ in how
 * they read the request, never allows it. If it asks for more than the rule that decides, it wins.
 */
export async function findRuling(
  rules: readonly Rule[],
  otherwise: Ruling,
  visit: Visit,
  ip: string | undefined,
): Promise<Ruling> {
  const matchPath = pathMatcher(visit);
  let parsed: Address | undefined;
  function address(): Address | undefined {
    parsed ??= ip === undefined ? undefined : parseAddress(ip);
    return parsed;
  }

  const holds = (condition: Rule["others"][number]): boolean => condition(visit, address);
  let possible: Ruling | undefined;
  for (const rule of rules) {
    const byPath = matchPath(rule);
    if (byPath === "no" || !rule.others.every(holds)) continue;
    const byMethod = matchMethod(rule, visit);
    if (byMethod === "no") continue;
    if (byPath === "maybe" || byMethod === "maybe") {
      if (rule.action !== "allow") possible = stricter(possible, rule);
      continue;
    }
    const known = rule.proves && address();
    if (!rule.proves || (known && (await rule.proves(known)))) return stricter(possible, rule);
  }
  return stricter(possible, otherwise);
}
