import { type TemplateHelpers, templateHelpers, withBodySource } from "../adapter-kit/index.ts";
import {
  createGuard,
  type Decision,
  type GuardOptions,
  type RequestContext,
  type RouteGuard,
  type RoutePolicy,
} from "../index.ts";
import type { WhenNeeded } from "./deferred-gate.ts";

/** A request as a framework with Request and Response sees it. */
export interface WebView {
  request: Request;
  /** An object that belongs to this request alone, and stays when middleware or a rewrite replaces the Request. */
  scope: object;
  ip: string | undefined;
  /** The whole path of each handler that the router will run. A policy that covers one covers the request. */
  paths: readonly string[];
  routes?: readonly string[];
}

type Decide<Native> = (native: Native, extra?: RequestContext<Native>) => Promise<Decision>;

/** The counterpart of `NodeGuard`. */
export interface WebGuard<Native> {
  handle: Decide<Native>;
  route(policy?: RoutePolicy<Native>): Decide<Native>;
  helpers: TemplateHelpers<Native>;
}

export function webGuard<Native>(
  whenNeeded: WhenNeeded,
  options: GuardOptions<Native>,
  viewOf: (native: Native) => WebView,
): WebGuard<Native> {
  const guard = whenNeeded((gate) => createGuard<Native>(gate, options));
  // A request is verified once only if the guard sees the same Request each time.
  const judged = new WeakMap<object, Request>();

  function translate(native: Native, { request, scope, ip, routes }: WebView): [Request, RequestContext<Native>] {
    const first = judged.get(scope) ?? request;
    return [first === request ? request : withBodySource(first, request), { native, ip, routes }];
  }

  const decideWith =
    (getCheck: () => RouteGuard<Native>["check"]): Decide<Native> =>
    async (native, extra) => {
      const view = viewOf(native);
      const [request, context] = translate(native, view);
      for (const path of view.paths) {
        const decision = await getCheck()(request, { ...context, path, method: view.request.method, ...extra });
        if (decision.verdict) judged.set(view.scope, request);
        if (decision.verdict || decision.response) return decision;
      }
      return {};
    };

  const helpers = whenNeeded((gate) =>
    templateHelpers(gate, guard(), options, (native) => translate(native, viewOf(native))),
  );
  return {
    handle: decideWith(() => guard().handle),
    route: (policy) => decideWith(whenNeeded(() => guard().route(policy).check)),
    helpers: {
      html: async (native, form) => helpers().html(native, form),
      needsChallenge: async (native, policy) => helpers().needsChallenge(native, policy),
    },
  };
}
