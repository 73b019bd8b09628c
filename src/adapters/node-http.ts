import type { IncomingMessage, ServerResponse } from "node:http";
import { applyDecision, type NodeGuard, type NodeView, nodeGuard, type TemplateHelpers } from "../adapter-kit/index.ts";
import type { Gate, GuardOptions, RequestVerdict, RoutePolicy } from "../index.ts";

/** A `node:http` request. The adapter sets `captcha`, and `res` for the sake of an `onFailure` handler. */
export type NodeRequest = IncomingMessage & { captcha?: RequestVerdict; res?: ServerResponse; body?: unknown };

/** Resolves true, and calls `next` if given, when the route may run. Otherwise the reply is taken care of. */
export type NodeHandler = (req: NodeRequest, res: ServerResponse, next?: () => unknown) => Promise<boolean>;

/** Call it for every request: it serves the gate's routes and applies the global policy. */
export interface NodeCaptcha extends NodeHandler, TemplateHelpers<NodeRequest> {
  /** Guards one route. Throws on a bad option. */
  protect(policy?: RoutePolicy<NodeRequest>): NodeHandler;
}

const viewOf = (req: NodeRequest): NodeView => ({
  message: req,
  // Believed from anyone: a client that falsely claims https only gets a cookie that it cannot use.
  protocol: String(req.headers["x-forwarded-proto"]).split(",", 1)[0].trim(),
  parsed: () => req.body,
});

const handler =
  (decide: NodeGuard<NodeRequest>["handle"]): NodeHandler =>
  async (req, res, next) => {
    req.res ??= res;
    try {
      const decision = (await decide(req, res)) ?? {};
      if (decision.verdict) req.captcha = decision.verdict;
      if (!(await applyDecision(res, decision))) return false;
    } catch (error) {
      // There is no error handler to pass it to, and a `next` that ignored its argument would run the route.
      console.error(error);
      if (!res.headersSent) res.writeHead(500);
      res.end();
      return false;
    }
    await next?.();
    return true;
  };

/**
 * Postern for a plain `node:http` server. Throws on a bad option.
 *
 * @example
 * ```ts
 * import { createServer } from "node:http";
 * import { createGate } from "postern";
 * import { postern } from "postern/node";
 *
 * const captcha = postern(createGate(), { only: { paths: ["/login"] } });
 * createServer((req, res) => captcha(req, res, () => res.end("Welcome")));
 * ```
 */
export function postern(gate: Gate, options: GuardOptions<NodeRequest> = {}): NodeCaptcha {
  const guard = nodeGuard(gate, options, viewOf);
  return Object.assign(handler(guard.handle), guard.helpers, {
    protect: (policy?: RoutePolicy<NodeRequest>) => handler(guard.route(policy)),
  });
}
