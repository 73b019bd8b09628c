import {
  applyDecision,
  type NodeGuard,
  nodeGuard,
  type PeerSocket,
  peerAddress,
  type TemplateHelpers,
} from "../adapter-kit/index.ts";
import type { Decision, GuardOptions, RequestVerdict, RoutePolicy } from "../index.ts";
import { deferGate, type GateSource } from "./deferred-gate.ts";
import { type H3V1Event, viewOfV1 } from "./h3-v1.ts";
import { type WebView, webGuard } from "./web-guard.ts";

declare module "h3" {
  interface H3EventContext {
    /** Postern's verdict. Absent if no policy covers the request. */
    captcha?: RequestVerdict;
  }
}

/** What the adapter uses of an event of h3 2. */
interface H3V2Event {
  req: Request & { ip?: string; runtime?: { node?: { req: { socket?: PeerSocket } } } };
  res: { headers: Headers; errHeaders?: Headers };
  url: URL;
  headers: Headers;
  context: { captcha?: RequestVerdict; matchedRoute?: { route?: string } };
}

/** An event of either version. For all of your version's in callbacks, call `postern<H3Event>`. */
export type AnyH3Event = H3V1Event | H3V2Event;

/** On h3 1 it sends a refusal itself, so it also works as an `onRequest` hook. On h3 2 it returns one. */
export interface H3Middleware {
  (event: H3V2Event): Promise<Response | undefined>;
  (event: H3V1Event): Promise<undefined>;
}

/** Give it to `app.use`, or call it from Nuxt's middleware: it serves the gate's routes and applies the global policy. */
export interface H3Captcha<Event = AnyH3Event> extends H3Middleware, TemplateHelpers<Event> {
  /** Middleware that guards one route. */
  protect(policy?: RoutePolicy<Event>): H3Middleware;
}

const isV1 = (event: AnyH3Event): event is H3V1Event => "handled" in event;

function viewOfV2(event: H3V2Event): WebView {
  const { req, url, context } = event;
  const route = context.matchedRoute?.route;
  const ip = peerAddress(req.runtime?.node?.req.socket) ?? req.ip;
  return { request: req, scope: event, ip, paths: [url.pathname], routes: route ? [route] : [] };
}

function addCookie({ res }: H3V2Event, cookie: string): void {
  // h3 sends the second set of headers with a status of 400 or more.
  for (const headers of [res.headers, res.errHeaders]) {
    if (headers && !headers.getSetCookie().includes(cookie)) headers.append("set-cookie", cookie);
  }
}

function middleware(
  forV1: () => NodeGuard<H3V1Event>["handle"],
  forV2: (event: H3V2Event) => Promise<Decision>,
): H3Middleware {
  // With one parameter, h3 2's `toMiddleware` would run the route after a refusal whose status is 404.
  async function run(event: AnyH3Event, _next?: unknown): Promise<Response | undefined> {
    const { verdict, cookie, response } = (await (isV1(event) ? forV1()(event, event.node.res) : forV2(event))) ?? {};
    if (verdict) event.context.captcha = verdict;
    // Without `handled`: h3 goes on to the route unless a reply has been sent.
    if (isV1(event)) return void (await applyDecision(event.node.res, { cookie, response }));
    if (cookie) addCookie(event, cookie);
    return response;
  }
  // h3 1 warns of a handler that lacks this mark.
  return Object.assign(run as H3Middleware, { __is_handler__: true });
}

/**
 * Postern for h3 1 and 2, and so for Nitro and Nuxt. A bad option throws at once, or at first use if `gate` is a function.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { postern } from "postern/h3";
 *
 * export const captcha = postern(() => createGate());
 * export const protectLogin = captcha.protect({ action: "login" });
 * ```
 */
export function postern<Event extends AnyH3Event = AnyH3Event>(
  gate: GateSource,
  options?: GuardOptions<Event>,
): H3Captcha<Event>;
export function postern(gate: GateSource, options: GuardOptions<AnyH3Event> = {}): H3Captcha {
  const whenNeeded = deferGate(gate);
  const v1 = whenNeeded((made) => nodeGuard<H3V1Event>(made, options, viewOfV1));
  const v2 = webGuard<H3V2Event>(whenNeeded, options, viewOfV2);
  const helpers: TemplateHelpers<AnyH3Event> = {
    html: async (event, form) => (isV1(event) ? v1().helpers.html(event, form) : v2.helpers.html(event, form)),
    needsChallenge: async (event, policy) =>
      isV1(event) ? v1().helpers.needsChallenge(event, policy) : v2.helpers.needsChallenge(event, policy),
  };
  const mount = middleware(() => v1().handle, v2.handle);
  return Object.assign(mount, helpers, {
    protect(policy?: RoutePolicy<AnyH3Event>): H3Middleware {
      const forV1 = whenNeeded(() => v1().route(policy));
      return middleware(forV1, v2.route(policy));
    },
  });
}
