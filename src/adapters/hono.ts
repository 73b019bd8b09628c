import type { Context, MiddlewareHandler, Next } from "hono";
import type { ParsedBody } from "../core/fields.ts";
import { isRecord, optionChecker } from "../core/options.ts";
import { createGuard } from "../guard/index.ts";
import type { GuardOptions, RequestContext, RequestVerdict, RouteGuard, RoutePolicy } from "../guard/types.ts";
import type { Gate } from "../http/gate.ts";
import { type TemplateHelpers, templateHelpers } from "./templates.ts";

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

// Middleware such as bodyLimit replaces `c.req.raw`, and the guard must see again the Request that it has judged.
const judged = new WeakMap<Context, Request>();

function peerOf(c: Context): string | undefined {
  // Anywhere else, a client could send this header itself.
  if (globalThis.navigator?.userAgent === "Cloudflare-Workers") return c.req.header("cf-connecting-ip");
  const server = c.env?.server ?? c.env;
  return (
    server?.incoming?.socket?.remoteAddress ?? server?.requestIP?.(c.req.raw)?.address ?? server?.remoteAddr?.hostname
  );
}

/** The fields of a body that was read through `c.req`, which keeps a copy. */
async function cachedBody({ req }: Context): Promise<ParsedBody | undefined> {
  if (Object.keys(req.bodyCache).length === 0) return undefined;
  const type = req.header("content-type") ?? "";
  try {
    if (req.bodyCache.formData) return await req.formData();
    const copy = new Response(await req.arrayBuffer(), { headers: { "content-type": type } });
    const body: unknown = await (/form-(?:data|urlencoded)/i.test(type) ? copy.formData() : copy.json());
    return isRecord(body) ? body : {};
  } catch {
    return {};
  }
}

/** Postern for Hono, on any runtime. Throws on a bad option. */
export function postern(gate: Gate, options: HonoOptions = {}): HonoCaptcha {
  const { ip = peerOf, ...policy } = options;
  optionChecker("postern").callback("ip", ip);
  const guard = createGuard<Context>(gate, policy);
  const translate = (c: Context): [Request, RequestContext<Context>] => [
    judged.get(c) ?? c.req.raw,
    { native: c, path: c.req.path, ip: ip(c) },
  ];

  async function run(decide: RouteGuard<Context>["check"], c: Context, next: Next): Promise<Response | undefined> {
    const [request, context] = translate(c);
    const { verdict, cookie, response } = await decide(request, { ...context, body: await cachedBody(c) });
    if (verdict) {
      c.set("captcha", verdict);
      judged.set(c, request);
    }
    if (response) c.res = c.newResponse(response.body, response);
    else await next();
    // Added last, because a route that returns its own Response drops the headers set before it.
    if (cookie && !c.res.headers.getSetCookie().includes(cookie)) c.header("set-cookie", cookie, { append: true });
    return undefined;
  }

  const mount: MiddlewareHandler = (c, next) =>
    guard.concerns(c.req.method, c.req.path) ? run(guard.handle, c, next) : next();
  return Object.assign(mount, templateHelpers(gate, guard, policy, translate), {
    protect(routePolicy?: RoutePolicy<Context>): MiddlewareHandler {
      const route = guard.route(routePolicy);
      return (c, next) => run(route.check, c, next);
    },
  });
}
