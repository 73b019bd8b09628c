import type { Resolver } from "node:dns/promises";
import { type Address, parseAddress } from "../core/address.ts";
import { BoundedMap } from "../core/bounded-map.ts";
import type { OptionChecker } from "../core/options.ts";
import { listOf } from "./conditions.ts";

const TIMEOUT = 2000;
const KEEP_PROOF = 3_600_000;
const KEEP_FAILURE = 300_000;
/** Claimants beyond this many at once are not looked up, so that a flood of them cannot load the DNS server. */
const MAX_LOOKUPS = 32;
const MAX_NAMES = 4;

/** Tests whether an address has a name in one of these domains that leads back to it. */
export type DomainTest = (address: Address, domains: readonly string[]) => Promise<boolean>;

/** Undefined on a runtime without DNS. An import would keep the shield from being bundled for one. */
function resolverFor(servers: unknown, check: OptionChecker): Resolver | undefined {
  const dns = globalThis.process?.getBuiltinModule?.("node:dns/promises");
  const resolver = dns && new dns.Resolver({ timeout: TIMEOUT, tries: 1 });
  if (servers === undefined) return resolver;
  const list = listOf("dns", servers, check).map((server) => check.text("dns", server));
  try {
    resolver?.setServers(list);
  } catch {
    check.fail("dns", "must list addresses of DNS servers, such as 192.0.2.53 or 127.0.0.1:5353");
  }
  return resolver;
}

function pointerName(address: Address): string {
  if ("octets" in address) return `${address.octets.toReversed().join(".")}.in-addr.arpa`;
  const digits = address.parts.flatMap((part) => [...part.toString(16).padStart(4, "0")]);
  return `${digits.reverse().join(".")}.ip6.arpa`;
}

async function lookUp(resolver: Resolver, address: Address, domains: readonly string[]): Promise<boolean> {
  const names = (await resolver.resolvePtr(pointerName(address)))
    .filter((name) => domains.some((domain) => name.toLowerCase().endsWith(`.${domain}`)))
    .slice(0, MAX_NAMES);
  // Whoever holds an address chooses its pointer record. Only the domain's owner can make the name lead back.
  const resolve = (name: string): Promise<string[]> =>
    (address.kind() === "ipv4" ? resolver.resolve4(name) : resolver.resolve6(name)).catch(() => []);
  const found = (await Promise.all(names.map(resolve))).flat();
  return found.some((each) => parseAddress(each)?.toString() === address.toString());
}

export function reverseDns(servers: unknown, now: () => number, check: OptionChecker): DomainTest {
  const resolver = resolverFor(servers, check);
  // Apart, so that false claims cannot push out the true ones.
  const proved = new BoundedMap<string, number>(10_000);
  const failed = new BoundedMap<string, number>(10_000);
  const pending = new Map<string, Promise<boolean>>();

  return async (address, domains) => {
    const key = `${address} ${domains[0]}`;
    if (now() < (proved.get(key) ?? 0)) return true;
    const running = pending.get(key);
    if (running) return running;
    if (!resolver || now() < (failed.get(key) ?? 0) || pending.size >= MAX_LOOKUPS) return false;
    const lookup = lookUp(resolver, address, domains).catch(() => false);
    pending.set(key, lookup);
    const isTrue = await lookup;
    pending.delete(key);
    if (isTrue) proved.set(key, now() + KEEP_PROOF);
    else failed.set(key, now() + KEEP_FAILURE);
    return isTrue;
  };
}
