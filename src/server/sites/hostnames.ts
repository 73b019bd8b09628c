import { SiteError, splitList } from "./settings.ts";

const MAX_HOSTNAMES = 100;
export const MAX_HOSTNAME_LENGTH = 253;

function readHostname(given: string): string {
  // People paste whole addresses, so a scheme, a port and a path are dropped.
  const [, wildcard = "", rest] = /^(?:[a-z]+:\/\/)?(\*\.)?(.*)$/is.exec(given.trim()) ?? [];
  const url = `http://${rest === "::1" ? "[::1]" : rest}`;
  const hostname = URL.canParse(url) ? new URL(url).hostname.replace(/\.$/, "") : "";
  if (!/^(?:[\w-]+(?:\.[\w-]+)*|\[[\da-f:]+\])$/.test(hostname) || hostname.length > MAX_HOSTNAME_LENGTH) {
    throw new SiteError(`"${given.slice(0, 80)}" is not a host name such as example.com or *.example.com`);
  }
  return wildcard + hostname;
}

/** Host names as browsers report them: lower case, in ASCII. An entry may hold several, between commas or spaces. */
export function readHostnames(given: readonly string[]): string[] {
  const names = splitList(given);
  if (names.length === 0) throw new SiteError("A site needs at least one host name");
  if (names.length > MAX_HOSTNAMES) throw new SiteError(`A site can have at most ${MAX_HOSTNAMES} host names`);
  return [...new Set(names.map(readHostname))];
}

/** `*.example.com` allows every name below example.com, but not that name itself. */
export function allowsHostname(allowed: readonly string[], hostname: string): boolean {
  const name = hostname.replace(/\.$/, "");
  if (name.length > MAX_HOSTNAME_LENGTH) return false;
  return allowed.some((entry) => (entry.startsWith("*.") ? name.endsWith(entry.slice(1)) : entry === name));
}
