import type { ServerResponse } from "node:http";
import { createGuard } from "../guard/index.ts";
import type { Decision, GuardOptions, RouteGuard, RoutePolicy } from "../guard/types.ts";
import { discardPeeked } from "../http/body/node-stream.ts";
import type { Gate } from "../http/gate.ts";
import { type NodeView, nodeTranslator, routedPath } from "./node-request.ts";
import { type TemplateHelpers, templateHelpers } from "./templates.ts";

/** A guard that takes a Node framework's own request. */
export interface NodeGuard<Native> {
  /** The path below which `handle` serves the gate's routes. */
  readonly basePath: string;
  /** Serves the gate's routes and applies the global policy. Gives undefined at once if it has nothing to do. */
  handle(request: Native, response: ServerResponse): Promise<Decision> | undefined;
  /** One route's guard. Throws on a bad option. */
  route(policy?: RoutePolicy<Native>): (request: Native, response: ServerResponse) => Promise<Decision>;
  readonly helpers: TemplateHelpers<Native>;
}

/**
 * `createGuard` for a framework that is built on `node:http`. It builds the Request, finds the peer, and reads the body
 * so that a parser may run before it, after it or not at all. Throws on a bad option.
 *
 * @example
 * ```ts
 * import { createServer, type IncomingMessage } from "node:http";
 * import { createGate } from "postern";
 * import { applyDecision, nodeGuard } from "postern/adapter";
 *
 * const viewOf = (req: IncomingMessage) => ({ message: req });
 * const guard = nodeGuard(createGate(), { only: { paths: ["/login"] } }, viewOf);
 *
 * createServer(async (req, res) => {
 *   const decision = await guard.handle(req, res);
 *   if (!decision || (await applyDecision(res, decision))) res.end("Welcome");
 * });
 * ```
 */
export function nodeGuard<Native>(
  gate: Gate,
  options: GuardOptions<Native>,
  viewOf: (request: Native) => NodeView,
): NodeGuard<Native> {
  const guard = createGuard<Native>(gate, options);
  const translate = nodeTranslator<Native>(gate);

  async function decide(
    check: RouteGuard<Native>["check"],
    native: Native,
    view: NodeView,
    response: ServerResponse,
  ): Promise<Decision> {
    const { message } = view;
    try {
      return await check(...translate(native, view));
    } finally {
      if (response.writableFinished) discardPeeked(message);
      else response.once("finish", () => discardPeeked(message));
    }
  }

  return {
    basePath: guard.basePath,
    handle(native, response) {
      const view = viewOf(native);
      const { method = "GET", url = "/", headers } = view.message;
      const details = { routes: view.routes, url, header: (name: string) => headers[name]?.toString() };
      return guard.concerns(method, routedPath(view), details)
        ? decide(guard.handle, native, view, response)
        : undefined;
    },
    route(policy) {
      const { check } = guard.route(policy);
      return (native, response) => decide(check, native, viewOf(native), response);
    },
    helpers: templateHelpers(gate, guard, options, (native) => translate(native, viewOf(native))),
  };
}
