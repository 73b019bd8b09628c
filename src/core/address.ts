import ipaddr from "ipaddr.js";

export type Address = ipaddr.IPv4 | ipaddr.IPv6;

const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const PLAIN_IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);

/** Reads an address as sockets and proxies write it: perhaps quoted, bracketed, IPv4-mapped, with a port or a zone. */
export function parseAddress(text: string): Address | undefined {
  if (text.length > 100) return undefined;
  const bare = text
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/^\[(.*)\](?::\d+)?$/, "$1")
    .replace(/^([\d.]+):\d+$/, "$1")
    .replace(/%.*$/, "");
  return PLAIN_IPV4.test(bare) || ipaddr.IPv6.isValid(bare) ? ipaddr.process(bare) : undefined;
}

/** The name under which a client is counted: its IPv4 address, or its IPv6 network of `ipv6Prefix` bits. */
export function networkOf(ip: string, ipv6Prefix: number): string {
  if (PLAIN_IPV4.test(ip)) return ip;
  const address = parseAddress(ip);
  if (!address) return "unknown";
  if (address.kind() === "ipv4") return address.toString();
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/${ipv6Prefix}`)}/${ipv6Prefix}`;
}

const NAMED_RANGES = new Map([
  ["loopback", ["127.0.0.0/8", "::1/128"]],
  ["private", ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"]],
]);

/** A test for one address, CIDR range, `loopback` or `private`; undefined if `range` is none of these. */
export function parseRange(range: string): ((address: Address) => boolean) | undefined {
  const single = parseAddress(range);
  const cidrs = NAMED_RANGES.get(range) ?? [single ? `${single}/${single.kind() === "ipv4" ? 32 : 128}` : range];
  if (!cidrs.every((cidr) => ipaddr.isValidCIDR(cidr))) return undefined;
  const networks = cidrs.map((cidr) => ipaddr.parseCIDR(cidr));
  return (address) => networks.some(([base, bits]) => base.kind() === address.kind() && address.match(base, bits));
}
