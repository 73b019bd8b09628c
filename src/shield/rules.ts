import { type Address, parseAddress } from "../core/address.ts";
import type { Awaitable } from "../core/challenge.ts";
import { isKindName, type OptionChecker } from "../core/options.ts";
import { decodeLeniently, lenientSpellings } from "../guard/path-spellings.ts";
import { headerTest, methodTest, networkTest, pathTest, userAgentTest } from "./conditions.ts";
import { isUnambiguous, readingsOf } from "./paths.ts";
import { STRENGTHS } from "./strengths.ts";
import type { ShieldRule, Strength } from "./types.ts";
import { pathOf, type Visit } from "./visit.ts";

/** A rule's name and what it orders. */
export interface Ruling {
  name: string;
  action: ShieldRule["action"];
  strength: Strength;
}

/** A checked rule. */
export interface Rule extends Ruling {
  path?(path: string): boolean;
  method?(method: string): boolean;
  /** The conditions that do not depend on how the app reads the request. */
  others: ((visit: Visit, address: () => Address | undefined) => boolean)[];
  /** Asked last, because it may have to look something up. */
  proves?(address: Address): Awaitable<boolean>;
}

const RULE_KEYS = ["name", "action", "strength", "path", "method", "header", "userAgent", "network"];

/** Some frameworks route by these instead of by the request's own path or method. */
const PATH_OVERRIDES = ["x-original-url", "x-rewrite-url"];
const METHOD_OVERRIDES = ["x-http-method-override", "x-http-method", "x-method-override"];

/** `option` names the rule in messages, and `fallback` gives what it leaves out. */
export function compileRule(
  rule: ShieldRule,
  option: string,
  fallback: Pick<Ruling, "name" | "strength">,
  check: OptionChecker,
): Rule {
  check.keys(rule, RULE_KEYS, option);
  const { name = fallback.name, strength = fallback.strength, path, method, header, userAgent, network } = rule;
  if (!isKindName(name)) check.fail(`${option}.name`, "must be 1 to 40 letters, digits, - or _");
  const action = check.oneOf(`${option}.action`, rule.action, ["allow", "deny", "challenge"]);
  if (action !== "challenge" && rule.strength) check.fail(`${option}.strength`, 'needs the action "challenge"');
  // An unset variable must not turn a narrow rule into one that matches everything.
  for (const key of ["path", "method", "header", "userAgent", "network"] as const) {
    if (key in rule && rule[key] == null) check.fail(`${option}.${key}`, "has no value");
  }

  const others: Rule["others"] = [];
  if (userAgent !== undefined) {
    const matches = userAgentTest(`${option}.userAgent`, userAgent, check);
    others.push(({ headers }) => matches(headers.get("user-agent") ?? ""));
  }
  if (header !== undefined) others.push(headerTest(`${option}.header`, header, check));
  if (network !== undefined) {
    const contains = networkTest(`${option}.network`, network, check);
    others.push((_visit, address) => {
      const known = address();
      return known !== undefined && contains(known);
    });
  }
  return {
    name,
    action,
    strength: check.oneOf(`${option}.strength`, strength, STRENGTHS),
    path: path === undefined ? undefined : pathTest(`${option}.path`, path, action !== "allow", check),
    method: method === undefined ? undefined : methodTest(`${option}.method`, method, check),
    others,
  };
}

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
  let readings: string[] | undefined;
  return ({ path: matches, action }) => {
    if (!matches) return "yes";
    if (action === "allow") {
      return plain && (matches(path) || (path.includes("%") && matches(decodeLeniently(path, decodeURI))))
        ? "yes"
        : "no";
    }
    readings ??= plain ? lenientSpellings([path]) : readingsOf(path);
    return !readings.some(matches) ? "no" : plain ? "yes" : "maybe";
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

  let possible: Ruling | undefined;
  for (const rule of rules) {
    const byPath = matchPath(rule);
    if (byPath === "no" || !rule.others.every((holds) => holds(visit, address))) continue;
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
