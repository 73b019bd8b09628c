import type { OptionChecker } from "../core/options.ts";
import type { Engine } from "../gate/engine.ts";
import { listOf, networkTest } from "./conditions.ts";
import { CRAWLERS } from "./presets.ts";
import { publishedRanges } from "./published-ranges.ts";
import { reverseDns } from "./reverse-dns.ts";
import { compileRule, type Rule } from "./rules.ts";
import type { ShieldOptions } from "./types.ts";

/** A rule for each crawler, which allows it once its address is proved. */
export function crawlerRules(
  { crawlers = CRAWLERS, dns }: ShieldOptions,
  engine: Engine,
  check: OptionChecker,
): Rule[] {
  if (!Array.isArray(crawlers)) check.fail("crawlers", "must be a list");
  const isInDomain = reverseDns(dns, engine.now, check);

  return crawlers.map((crawler, index) => {
    const option = `crawlers[${index}]`;
    check.keys(crawler, ["name", "userAgent", "network", "list", "domain"], option);
    const { name, userAgent, network, list, domain } = crawler;
    if (!network && !list && !domain) check.fail(option, 'needs "network", "list" or "domain" to prove an address by');
    if (list && !(/^https?:\/\//.test(list) && URL.canParse(list)))
      check.fail(`${option}.list`, "must be a web address");
    const domains = (domain ? listOf(`${option}.domain`, domain, check) : []).map((each) =>
      typeof each === "string" && /^\.?[\w-]+(?:\.[\w-]+)+$/.test(each)
        ? each.replace(/^\./, "").toLowerCase()
        : check.fail(`${option}.domain`, "must list domains, such as googlebot.com"),
    );
    const isInNetwork = network ? networkTest(`${option}.network`, network, check) : undefined;
    const isListed = list ? publishedRanges(name, list, engine) : undefined;
    return {
      ...compileRule({ name, action: "allow", userAgent }, option, { name: "", strength: "light" }, check),
      proves: async (address) =>
        isInNetwork?.(address) || (await isListed?.(address)) || (domains.length > 0 && isInDomain(address, domains)),
    };
  });
}
