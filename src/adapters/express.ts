import type { Request } from "express";
import { nodeGuard, type TemplateHelpers } from "../adapter-kit/index.ts";
import type { Gate, GuardOptions, RequestVerdict, RoutePolicy } from "../index.ts";
import { type ExpressMiddleware, middleware, viewOf } from "./express-request.ts";

export type { ExpressMiddleware };

declare global {
  namespace Express {
    interface Request {
      /** Postern's verdict. Absent if no policy covers the request. */
      captcha?: RequestVerdict;
    }
  }
}

/** Give it to `app.use`: it serves the gate's routes and applies the global policy. */
export interface ExpressCaptcha extends ExpressMiddleware, TemplateHelpers<Request> {
  /** Middleware that guards one route. Throws on a bad option. */
  protect(policy?: RoutePolicy<Request>): ExpressMiddleware;
}

/**
 * Postern for Express 4 and 5. Throws on a bad option.
 *
 * @example
 * ```ts
 * import express from "express";
 * import { createGate } from "postern";
 * import { postern } from "postern/express";
 *
 * const captcha = postern(createGate());
 * const app = express().use(captcha);
 * app.post("/login", captcha.protect({ action: "login" }), (_req, res) => res.send("Welcome"));
 * ```
 */
export function postern(gate: Gate, options: GuardOptions<Request> = {}): ExpressCaptcha {
  const guard = nodeGuard(gate, options, viewOf);
  return Object.assign(middleware(guard.handle), guard.helpers, {
    protect: (policy?: RoutePolicy<Request>) => middleware(guard.route(policy)),
  });
}
