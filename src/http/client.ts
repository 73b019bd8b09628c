import { type Address, parseAddress, parseRange } from "../core/address.ts";
import type { Awaitable } from "../core/challenge.ts";
import { warnOnce } from "../core/environment.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Client, RequestClient } from "../gate/client.ts";
import { forwardedAddresses } from "./forwarded.ts";
import { oncePerRequest } from "./once.ts";
import type { OriginPolicy } from "./origins.ts";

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

/** The part of a Request that can be had without building one, for paths where that would cost too much. */
export interface RequestHead {
  url: string;
  headers: Pick<Headers, "get">;
}

/** The one place that says who sent a request. `given` is what the caller knows; its `ip` is the socket's peer. */
export interface ClientReader {
  /** The client's address, from the socket's peer and the proxies' header. */
  addressOf(request: RequestHead, peer: string | undefined): string | undefined;
  /** Whether the socket's peer is one of the proxies in `trustProxy`. */
  isProxy(peer: string | undefined): boolean;
  /** All but the session, whose hook may be slow. It is enough for rate limits. */
  clientWithoutSession(request: Request, given?: Client): Promise<RequestClient>;
  /** Calls the session hook at most once per request. */
  client(request: Request, given?: Client): Promise<RequestClient>;
}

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

/** The part of a `ClientReader` that applies `trustProxy` and `proxyHeader`. */
export function addressReader(
  options: ClientOptions,
  check: OptionChecker,
): Pick<ClientReader, "addressOf" | "isProxy"> {
  const trusts = options.trustProxy === undefined ? undefined : resolveTrust(options.trustProxy, check);
  const header = check.text("proxyHeader", options.proxyHeader ?? "x-forwarded-for").toLowerCase();
  if (!/^[\w-]+$/.test(header)) check.fail("proxyHeader", "must be the name of a header");

  function addressOf(request: RequestHead, peer: string | undefined): string | undefined {
    const forwarded = request.headers.get(header);
    if (!forwarded) return peer;
    if (!trusts) {
      warnOnce("untrusted-proxy", `requests carry ${header}, which is ignored. Behind a proxy, set trustProxy.`);
      return peer;
    }
    // Each proxy appends its own peer, so the list is believed from its end, up to the first sender that is no proxy.
    let address = peer === undefined ? undefined : parseAddress(peer);
    let hop = 0;
    for (const next of forwardedAddresses(header, forwarded)) {
      if (!next || hop === MAX_HOPS || !trusts(address, hop++)) break;
      address = next;
    }
    return address?.toString() ?? peer;
  }

  return { addressOf, isProxy: (peer) => trusts?.(peer === undefined ? undefined : parseAddress(peer), 0) ?? false };
}

export function clientReader(
  options: ClientOptions,
  origins: OriginPolicy,
  hasRateLimits: boolean,
  check: OptionChecker,
): ClientReader {
  const { addressOf, isProxy } = addressReader(options, check);
  const session = check.callback("session", options.session);
  const once = oncePerRequest();

  async function clientWithoutSession(request: Request, given: Client = {}): Promise<RequestClient> {
    const ip = addressOf(request, typeof given.ip === "string" && given.ip !== "" ? given.ip : undefined);
    if (!ip && hasRateLimits) {
      warnOnce(
        "no-client-address",
        "a request came without the client's address, so no rate limit applies to it. " +
          "Pass the socket's peer as ip or, where there is none, as in Next.js, set trustProxy to the number of proxies.",
      );
    }
    const userAgent = given.userAgent ?? request.headers.get("user-agent") ?? "";
    return { ip, userAgent, request, crossSite: await origins.isCrossSite(request) };
  }

  return {
    addressOf,
    isProxy,
    clientWithoutSession,
    client: async (request, given = {}) => ({
      ...(await clientWithoutSession(request, given)),
      session: given.session ?? (session && (await once(request, "session", async () => session(request)))),
    }),
  };
}
