import type { Address } from "../core/address.ts";
import type { Awaitable } from "../core/challenge.ts";
import { isKindName, type OptionChecker } from "../core/options.ts";
import { headerTest, methodTest, networkTest, pathTest, userAgentTest } from "./conditions.ts";
import { STRENGTHS } from "./strengths.ts";
import type { ShieldRule, Strength } from "./types.ts";
import { parametersOf, type Visit } from "./visit.ts";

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

/** A rule that the shield brings along. It opens paths that the operator has not chosen one by one. */
export interface BuiltInRule extends ShieldRule {
  /**
   * The query parameters that it allows, as patterns for a whole `name=value`. Any other is challenged, because an
   * app may choose its content by the query alone: WordPress shows a post for `/feed/?p=1`.
   */
  parameters: readonly string[];
}

export function compileBuiltIn({ parameters, ...written }: BuiltInRule, check: OptionChecker): Rule {
  const rule = compileRule(written, "presets", { name: "", strength: "light" }, check);
  const allowed = new RegExp(`^(?:${["", ...parameters].join("|")})$`);
  const hasAllowedQuery = ({ target = "" }: Visit): boolean => parametersOf(target).every((each) => allowed.test(each));
  return { ...rule, others: [...rule.others, hasAllowedQuery] };
}
