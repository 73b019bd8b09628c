import type { Context, MiddlewareHandler, Next } from "hono";
import { peerAddress, type TemplateHelpers, templateHelpers } from "../adapter-kit/index.ts";
import {
  createGuard,
  type Gate,
  type GuardOptions,
  type RequestContext,
  type RequestVerdict,
  type RouteGuard,
  type RoutePolicy,
} from "../index.ts";
import { continueJudged, guardedRequest } from "./hono-request.ts";

declare module "hono" {
  interface ContextVariableMap {
    /** Postern's verdict. Absent if no policy covers the request. */
    captcha: RequestVerdict | undefined;
  }
}

export interface HonoOptions extends GuardOptions<Context> {
  /** Finds the socket's peer. Default: what Node, Bun, Deno or Cloudflare Workers reports. */
  ip?: (c: Context) => string | undefined;
}

/** Give it to `app.use`: it serves the gate's routes and applies the global policy. */
export interface HonoCaptcha extends MiddlewareHandler, TemplateHelpers<Context> {
  /** Middleware that guards one route. Throws on a bad option. */
  protect(policy?: RoutePolicy<Context>): MiddlewareHandler;
}

function peerOf(c: Context): string | undefined {
  // Anywhere else, a client could send this header itself.
  if (globalThis.navigator?.userAgent === "Cloudflare-Workers") return c.req.header("cf-connecting-ip");
  const server = c.env?.server ?? c.env;
  if (server?.remoteAddr?.transport === "unix") return "127.0.0.1";
  return (
    peerAddress(server?.incoming?.socket) ?? server?.requestIP?.(c.req.raw)?.address ?? server?.remoteAddr?.hostname
  );
}

// Not the helper from hono/route, which works only if the app and Postern share one copy of Hono.
const routesOf = (c: Context): string[] => c.req.matchedRoutes.map(({ path }) => path);

/**
 * Postern for Hono, on any runtime. Throws on a bad option.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { createGate } from "postern";
 * import { postern } from "postern/hono";
 *
 * const captcha = postern(createGate());
 * const app = new Hono().use(captcha);
 * app.post("/login", captcha.protect({ action: "login" }), (c) => c.text("Welcome"));
 * ```
 */
export function postern(gate: Gate, options: HonoOptions = {}): HonoCaptcha {
  const { ip = peerOf, ...policy } = options;
  if (typeof ip !== "function") throw new TypeError('postern(): "ip" must be a function');
  const guard = createGuard<Context>(gate, policy);

  async function translate(c: Context): Promise<[Request, RequestContext<Context>]> {
    const { path, method, bodyCache } = c.req;
    // Hono keeps a form that was parsed through `c.req`, but not its bytes.
    const body = bodyCache.formData && (await c.req.formData().catch(() => ({})));
    return [guardedRequest(c), { native: c, path, method, routes: routesOf(c), ip: await ip(c), body }];
  }

  async function run(decide: RouteGuard<Context>["check"], c: Context, next: Next): Promise<Response | undefined> {
    const [request, context] = await translate(c);
    const { verdict, cookie, response } = await decide(request, context);
    if (verdict) c.set("captcha", verdict);
    if (response) c.res = c.newResponse(response.body, response);
    else await (verdict ? continueJudged(c, request, next) : next());
    // Added last, because a route that returns its own Response drops the headers set before it.
    if (cookie && !c.res.headers.getSetCookie().includes(cookie)) c.header("set-cookie", cookie, { append: true });
    return undefined;
  }

  const mount: MiddlewareHandler = (c, next) => {
    const details = { routes: routesOf(c), url: c.req.url, header: (name: string) => c.req.header(name) };
    return guard.concerns(c.req.method, c.req.path, details) ? run(guard.handle, c, next) : next();
  };
  return Object.assign(mount, templateHelpers(gate, guard, policy, translate), {
    protect(routePolicy?: RoutePolicy<Context>): MiddlewareHandler {
      const route = guard.route(routePolicy);
      return (c, next) => run(route.check, c, next);
    },
  });
}
