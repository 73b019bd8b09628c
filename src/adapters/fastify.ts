import type { FastifyInstance, FastifyPluginCallback, FastifyRequest } from "fastify";
import { nodeGuard, type TemplateHelpers } from "../adapter-kit/index.ts";
import type { Gate, GuardOptions, RequestVerdict, RoutePolicy } from "../index.ts";
import { type FastifyHook, hook, viewOf } from "./fastify-request.ts";

export type { FastifyHook };

declare module "fastify" {
  interface FastifyRequest {
    /** Postern's verdict. Absent if no policy covers the request. */
    captcha?: RequestVerdict;
  }
}

/** Give it to `app.register`: it serves the gate's routes and applies the global policy. */
export interface FastifyCaptcha extends FastifyPluginCallback, TemplateHelpers<FastifyRequest> {
  /** A hook that guards one route. Throws on a bad option. */
  protect(policy?: RoutePolicy<FastifyRequest>): FastifyHook;
}

/** A scope's hooks run only for its own routes, so the gate's paths must be among them. */
function claimPaths(app: FastifyInstance, basePath: string): void {
  const prefix = app.prefix.replace(/\/$/, "");
  if (!`${basePath}/`.startsWith(`${prefix}/`)) return;
  for (const url of [basePath, `${basePath}/*`]) {
    if (!app.hasRoute({ method: "POST", url })) app.all(url.slice(prefix.length), (_, reply) => reply.callNotFound());
  }
}

/**
 * Postern for Fastify. Throws on a bad option.
 *
 * @example
 * ```ts
 * import Fastify from "fastify";
 * import { createGate } from "postern";
 * import { postern } from "postern/fastify";
 *
 * const captcha = postern(createGate());
 * const app = Fastify();
 * app.register(captcha);
 * app.post("/login", { preHandler: captcha.protect({ action: "login" }) }, async () => "Welcome");
 * ```
 */
export function postern(gate: Gate, options: GuardOptions<FastifyRequest> = {}): FastifyCaptcha {
  const guard = nodeGuard(gate, options, viewOf);
  const mount = hook(guard.handle);
  const plugin: FastifyPluginCallback = (app, _options, done) => {
    if (!app.hasRequestDecorator("captcha")) app.decorateRequest("captcha", undefined);
    app.addHook("onRequest", mount);
    if (options.routes !== false) claimPaths(app, guard.basePath);
    done();
  };
  return Object.assign(plugin, guard.helpers, {
    // The hook belongs to the scope that registers the plugin, not to a new one.
    [Symbol.for("skip-override")]: true,
    [Symbol.for("fastify.display-name")]: "postern",
    protect: (policy?: RoutePolicy<FastifyRequest>) => hook(guard.route(policy)),
  });
}
