import { type Address, parseAddress, parseRange } from "../core/address.ts";
import type { Awaitable } from "../core/challenge.ts";
import { warnOnce } from "../core/environment.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Client } from "../gate/bindings.ts";

export interface ClientOptions {
  /** Finds a request's session id, to which tokens are then bound. `client.session` overrides it. */
  session?: (request: Request) => Awaitable<string | undefined>;
  /**
   * The proxies whose forwarded addresses count: addresses, CIDR ranges, `loopback` and `private`, or the number
   * of proxies in front of the server. Default: none.
   */
  trustProxy?: string | readonly string[] | number;
  /** The one header that those proxies set. Default: `X-Forwarded-For`. `Forwarded` is understood too. */
  proxyHeader?: string;
}

export type ClientReader = (request: Request, given?: Client) => Promise<Client>;

type Trust = (address: Address | undefined, hop: number) => boolean;

const MAX_HOPS = 16;

function resolveTrust(trustProxy: NonNullable<ClientOptions["trustProxy"]>, check: OptionChecker): Trust {
  if (typeof trustProxy === "number") {
    const hops = check.integer("trustProxy", trustProxy, 0, MAX_HOPS);
    return (_address, hop) => hop < hops;
  }
  const ranges = [trustProxy]
    .flat()
    .map(
      (range) =>
        (typeof range === "string" && parseRange(range)) ||
        check.fail("trustProxy", 'must be a number of proxies, or list addresses, ranges, "loopback" or "private"'),
    );
  return (address) => address !== undefined && ranges.some((contains) => contains(address));
}

/** Makes the function that completes what the caller knows of a client from the request's headers. */
export function clientReader(options: ClientOptions, check: OptionChecker): ClientReader {
  const trusts = options.trustProxy === undefined ? undefined : resolveTrust(options.trustProxy, check);
  const header = check.text("proxyHeader", options.proxyHeader ?? "x-forwarded-for").toLowerCase();
  if (!/^[\w-]+$/.test(header)) check.fail("proxyHeader", "must be the name of a header");

  function addressOf(request: Request, peer: string | undefined): string | undefined {
    const forwarded = request.headers.get(header);
    if (!forwarded) return peer;
    if (!trusts) {
      warnOnce("untrusted-proxy", `requests carry ${header}, which is ignored. Behind a proxy, set trustProxy.`);
      return peer;
    }
    // Each proxy appends its own peer, so the list is believed from the right, up to the first stranger.
    const entries = forwarded.split(",").slice(-MAX_HOPS).reverse();
    let address = peer === undefined ? undefined : parseAddress(peer);
    for (let hop = 0; hop < entries.length && trusts(address, hop); hop++) {
      const entry = header === "forwarded" ? /(?:^|;)\s*for=([^;]*)/i.exec(entries[hop])?.[1] : entries[hop];
      const next = parseAddress(entry ?? "");
      if (!next) break;
      address = next;
    }
    return address?.toString() ?? peer;
  }

  const session = check.callback("session", options.session);
  return async (request, given = {}) => ({
    ip: addressOf(request, given.ip),
    userAgent: given.userAgent ?? request.headers.get("user-agent") ?? "",
    session: given.session ?? (await session?.(request)),
  });
}
