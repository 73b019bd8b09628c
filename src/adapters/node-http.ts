import type { IncomingMessage, ServerResponse } from "node:http";
import { createGuard } from "../guard/index.ts";
import type { Decision, GuardOptions, RequestVerdict, RoutePolicy } from "../guard/types.ts";
import type { Gate } from "../http/gate.ts";
import { discardPeeked } from "./node-body.ts";
import { type NodeView, nodeTranslator, pathOf } from "./node-request.ts";
import { type TemplateHelpers, templateHelpers } from "./templates.ts";

/** A `node:http` request. The adapter sets `captcha`, and `res` for the sake of an `onFailure` handler. */
export type NodeRequest = IncomingMessage & { captcha?: RequestVerdict; res?: ServerResponse; body?: unknown };

/** Resolves true, and calls `next` if given, when the route may run. Otherwise the reply is taken care of. */
export type NodeHandler = (req: NodeRequest, res: ServerResponse, next?: () => unknown) => Promise<boolean>;

/** Call it for every request: it serves the gate's routes and applies the global policy. */
export interface NodeCaptcha extends NodeHandler, TemplateHelpers<NodeRequest> {
  /** Guards one route. Throws on a bad option. */
  protect(policy?: RoutePolicy<NodeRequest>): NodeHandler;
}

/** Adds a cookie that stays, even if the app goes on to set the header outright. */
function addCookie(res: ServerResponse, cookie: string): void {
  const setHeader = res.setHeader.bind(res);
  res.setHeader = (name, value) => {
    if (name.toLowerCase() !== "set-cookie") return setHeader(name, value);
    return setHeader(name, [...new Set([cookie, ...[value].flat().map(String)])]);
  };
  res.setHeader("set-cookie", res.getHeader("set-cookie") ?? []);
}

async function send(res: ServerResponse, response: Response): Promise<void> {
  const body = response.body ? Buffer.from(await response.arrayBuffer()) : undefined;
  if (res.headersSent) return;
  res.statusCode = response.status;
  for (const [name, value] of response.headers) {
    if (name === "set-cookie" || name === "vary") res.appendHeader(name, value);
    else res.setHeader(name, value);
  }
  res.end(body);
}

/** Carries out a decision, and says whether the route may run. */
async function obey(req: NodeRequest, res: ServerResponse, decision: Decision): Promise<boolean> {
  const { verdict, cookie, response, handled } = decision;
  if (verdict) req.captcha = verdict;
  if (res.writableFinished) discardPeeked(req);
  else res.once("finish", () => discardPeeked(req));
  if (handled) return false;
  if (cookie && !res.headersSent) addCookie(res, cookie);
  if (response) await send(res, response);
  return !response;
}

type Step<Native> = (req: Native, res: ServerResponse) => Promise<boolean>;

/** The adapter for anything built on `(req, res)`. `wrap` turns a step into the framework's middleware. */
export function nodeAdapter<Native extends NodeRequest, Handler extends object>(
  gate: Gate,
  options: GuardOptions<Native>,
  viewOf: (req: Native) => NodeView,
  wrap: (step: Step<Native>) => Handler,
): Handler & TemplateHelpers<Native> & { protect(policy?: RoutePolicy<Native>): Handler } {
  const guard = createGuard<Native>(gate, options);
  const translate = nodeTranslator(gate, viewOf);
  const mount = wrap(
    async (req, res) =>
      !guard.concerns(req.method ?? "GET", viewOf(req).path) || obey(req, res, await guard.handle(...translate(req))),
  );
  return Object.assign(mount, templateHelpers(gate, guard, options, translate), {
    protect(policy?: RoutePolicy<Native>): Handler {
      const route = guard.route(policy);
      return wrap(async (req, res) => obey(req, res, await route.check(...translate(req))));
    },
  });
}

const plainView = (req: NodeRequest): NodeView => ({
  message: req,
  path: pathOf(req.url),
  // Believed from anyone: a client that falsely claims https only gets a cookie that it cannot use.
  protocol: String(req.headers["x-forwarded-proto"]).split(",", 1)[0].trim(),
  parsed: () => req.body,
});

const plainHandler =
  (step: Step<NodeRequest>): NodeHandler =>
  async (req, res, next) => {
    req.res ??= res;
    try {
      if (!(await step(req, res))) return false;
    } catch (error) {
      // There is no error handler to pass it to, and a `next` that ignored its argument would run the route.
      console.error(error);
      if (!res.headersSent) res.writeHead(500);
      res.end();
      discardPeeked(req);
      return false;
    }
    await next?.();
    return true;
  };

/** Postern for a plain `node:http` server. Throws on a bad option. */
export function postern(gate: Gate, options: GuardOptions<NodeRequest> = {}): NodeCaptcha {
  return nodeAdapter(gate, options, plainView, plainHandler);
}
