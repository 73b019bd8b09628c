import { type Context, Hono } from "hono";
import { peerAddress } from "../core/address.ts";
import type { Reason } from "../core/verdict.ts";
import type { Gate } from "../http/gate.ts";
import { refusalResponse } from "../http/responses.ts";
import { SERVER } from "../locales/en.ts";
import type { Env, Services } from "./services.ts";
import { allowsHostname, MAX_HOSTNAME_LENGTH } from "./sites/hostnames.ts";

/** The paths below /captcha that are the same for every site. */
const SHARED = /^\/captcha\/(?:strings|[\w/-]+\.(?:js|css))\/?$/;
const CDATA = /^[\w-]{1,255}$/;

/** Readable from any origin, so that the widget can tell the site's owner what is wrong. */
function refuse(status: number, reason: Reason, message: string): Response {
  const response = refusalResponse({ reason, message }, status);
  response.headers.set("access-control-allow-origin", "*");
  return response;
}

/**
 * The host name of the page that asks, or undefined if the site does not allow it. Only a browser is bound to tell
 * the truth here, so a client that names no page is served too, with an empty host name.
 */
function pageHostname(c: Context<Env>, allowed: string[], publicUrl: string | undefined): string | undefined {
  const page = c.req.header("origin") ?? c.req.header("referer");
  if (page === undefined) return "";
  if (!URL.canParse(page)) return undefined;
  const { host, hostname } = new URL(page);
  // The console's preview runs on the server's own address.
  const own = host === new URL(publicUrl ?? c.req.url).host;
  return (own && hostname.length <= MAX_HOSTNAME_LENGTH) || allowsHostname(allowed, hostname) ? hostname : undefined;
}

/** The gate's routes, for the site that `sitekey` names. `keyless` serves the requests that name none. */
export function challengeRoutes({ sites, common, publicUrl }: Services, keyless?: Gate): Hono<Env> {
  return new Hono<Env>().all("/captcha/*", async (c) => {
    const request = c.req.raw;
    const ip = peerAddress(c.env.incoming.socket);
    const sitekey = c.req.query("sitekey");
    if (SHARED.test(c.req.path)) return common.fetch(request, { ip });
    if (!sitekey) return keyless?.fetch(request, { ip }) ?? refuse(400, "missing", "The sitekey parameter is missing.");

    const entry = await sites.byKey(sitekey);
    if (!entry && !sites.stale) return refuse(400, "invalid", "The site key is not known to this server.");
    if (!entry) return refuse(503, "unavailable", SERVER.unavailable);
    const hostname = pageHostname(c, entry.site.hostnames, publicUrl);
    if (hostname === undefined) return refuse(403, "mismatch", "This host name is not allowed for the site key.");
    const cdata = c.req.query("cdata");
    if (cdata && !CDATA.test(cdata)) return refuse(400, "invalid", "cdata must be 1 to 255 letters, digits, _ or -.");
    return entry.built.fetch(request, { ip, data: cdata ? { hostname, cdata } : { hostname } });
  });
}
