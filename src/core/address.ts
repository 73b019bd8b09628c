import ipaddr from "ipaddr.js";

/** @internal So is all that uses it, because users do not have the types of ipaddr.js. */
export type Address = ipaddr.IPv4 | ipaddr.IPv6;

const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const PLAIN_IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);
/** A number, or a name that hides it, as RFC 7239 allows. */
const PORT = /:(?:\d{1,5}|_[\w.-]+)$/;

/** The four numbers of a valid IPv4 address. A loop, because the shield reads several addresses for every request. */
function octetsOf(text: string): number[] {
  const octets = [0, 0, 0, 0];
  for (let at = 0, index = 0; at < text.length; at++) {
    if (text[at] === ".") index++;
    else octets[index] = octets[index] * 10 + text.charCodeAt(at) - 48;
  }
  return octets;
}

/** The URL parser decides what is IPv6, because ipaddr.js also takes spellings that no socket writes. */
function parseBare(text: string): Address | undefined {
  if (PLAIN_IPV4.test(text)) return new ipaddr.IPv4(octetsOf(text));
  const url = `http://[${text.replace(/%[\w.:-]+$/, "")}]`;
  if (!/^[\da-f:.]+(?:%[\w.:-]+)?$/i.test(text) || !URL.canParse(url)) return undefined;
  return ipaddr.process(new URL(url).hostname.slice(1, -1));
}

/**
 * Reads an address as sockets and proxies write it: perhaps quoted, bracketed, IPv4-mapped, with a port or a zone.
 * @internal
 */
export function parseAddress(text: string): Address | undefined {
  if (text.length > 100) return undefined;
  const unquoted = text.includes('"') ? text.trim().replace(/^"(.*)"$/, "$1") : text.trim();
  return parseBare(unquoted) ?? parseBare(unquoted.replace(PORT, "").replace(/^\[(.*)\]$/, "$1"));
}

/** The name under which a client is counted: its IPv4 address, or its IPv6 network of `ipv6Prefix` bits. */
export function networkOf(ip: string, ipv6Prefix: number): string {
  if (PLAIN_IPV4.test(ip)) return ip;
  const address = parseAddress(ip);
  if (!address) return "unknown";
  if (address.kind() === "ipv4") return address.toString();
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/${ipv6Prefix}`)}/${ipv6Prefix}`;
}

/** The block that one operator usually holds: an address's /24, or for IPv6 its /48. @internal */
export function blockOf(address: Address): string {
  return "octets" in address
    ? address.octets.slice(0, 3).join(".")
    : address.parts
        .slice(0, 3)
        .map((part) => part.toString(16))
        .join(":");
}

const NAMED_RANGES = new Map([
  ["loopback", ["127.0.0.0/8", "::1/128"]],
  ["private", ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"]],
]);

/** A test for one address, CIDR range, `loopback` or `private`; undefined if `range` is none of these. @internal */
export function parseRange(range: string): ((address: Address) => boolean) | undefined {
  const single = parseAddress(range);
  const cidrs = NAMED_RANGES.get(range) ?? [single ? `${single}/${single.kind() === "ipv4" ? 32 : 128}` : range];
  if (!cidrs.every((cidr) => ipaddr.isValidCIDR(cidr))) return undefined;
  const networks = cidrs.map((cidr) => ipaddr.parseCIDR(cidr));
  return (address) => networks.some(([base, bits]) => base.kind() === address.kind() && address.match(base, bits));
}

/** The part of a Node socket that tells its peer. */
export interface PeerSocket {
  remoteAddress?: string;
  localAddress?: string;
  destroyed?: boolean;
  pending?: boolean;
}

/**
 * The address of a Node socket's peer. A Unix socket counts as loopback. Clients that hung up before they could be
 * named share the name `unknown`, so that hanging up escapes no limit. Undefined for a socket that was never connected.
 *
 * @example
 * ```ts
 * import { createServer } from "node:http";
 * import { peerAddress } from "postern/adapter";
 *
 * createServer((req, res) => res.end(peerAddress(req.socket)));
 * ```
 */
export function peerAddress(socket: PeerSocket | undefined): string | undefined {
  if (!socket || socket.remoteAddress) return socket?.remoteAddress;
  if (socket.destroyed || socket.localAddress) return "unknown";
  return socket.pending === false ? "127.0.0.1" : undefined;
}
