import { networkOf } from "../core/address.ts";

/** Who is asking, as far as the server knows. */
export interface Client {
  ip?: string;
  userAgent?: string;
  session?: string;
}

/** A client that was read from a request, with `trustProxy` applied. */
export interface RequestClient extends Client {
  /** Set if a page of a site that the gate does not allow made the visitor's browser send the request. */
  crossSite?: boolean;
  request?: Request;
}

/** The names under which one call is counted. Both are undefined if the client's address is not known. */
export interface Networks {
  /** The client's IPv4 address or IPv6 network. */
  own: string | undefined;
  /** Where this call's counts go. It differs for a cross-site request, so that no stranger uses up a visitor's limits. */
  charged: string | undefined;
}

/**
 * Decides whom a call counts against. A token's network, sealed when it was issued, goes before whatever the call
 * names, so that leaving the address out or changing it escapes no limit.
 */
export function networksOf(
  client: RequestClient | undefined,
  sealed: string | undefined,
  ipv6Prefix: number,
): Networks {
  if (sealed !== undefined) return { own: sealed, charged: sealed };
  const own = typeof client?.ip === "string" && client.ip !== "" ? networkOf(client.ip, ipv6Prefix) : undefined;
  return { own, charged: own && client?.crossSite ? `${own}:cross-site` : own };
}
