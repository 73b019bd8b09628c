// What SvelteKit and Astro share: routes that are named after files, endpoints, actions, `locals` and `cookies`.
import type { TemplateHelpers } from "../adapter-kit/index.ts";
import type { Awaitable, Decision, GuardOptions, ParsedBody, RequestVerdict, RoutePolicy } from "../index.ts";
import { type Cookies, fail, policyForAction, setCookie, type VerifyPolicy } from "./actions.ts";
import type { WebGuard } from "./web-guard.ts";

declare global {
  namespace App {
    interface Locals {
      /** Postern's verdict. Absent if no policy covers the request. */
      captcha?: RequestVerdict;
    }
  }
}

/** The part of a request's context that is the same in SvelteKit and Astro. */
export interface RouteContext {
  request: Request;
  url: URL;
  params: Partial<Record<string, string>>;
  locals: App.Locals;
  cookies: Cookies;
}

export interface FileRouteOptions<Context> extends GuardOptions<Context> {
  /** The app's base path, if it has one. The framework does not tell it, and `only` and `except` need it. */
  base?: string;
}

export interface FileRouteCaptcha<Context> extends TemplateHelpers<Context> {
  /** Guards an endpoint. The body stays readable. */
  protect<Given extends Context>(
    policy: RoutePolicy<Context>,
    endpoint: (context: Given) => Awaitable<Response>,
  ): (context: Given) => Promise<Response>;
  /**
   * Spends the token in an action's request. It stops nothing: the action must look at the verdict. Give `body` if
   * the action has read the form already.
   */
  verify(context: Context, policy?: VerifyPolicy<Context>, body?: ParsedBody): Promise<RequestVerdict>;
}

/** The `base` option, without a final slash. */
export function checkBase(base: unknown = ""): string {
  if (typeof base !== "string" || !/^(?:\/|$)/.test(base)) fail("postern", "base", 'must be a path such as "/shop"');
  return base.replace(/\/$/, "");
}

/** The path of a route such as `/(blog)/posts/[id]` with its parameters filled in, whatever address led to it. */
export function pathOfRoute(route: string, { url, params }: RouteContext): string {
  // Some versions of Astro give the route in lower case.
  const values = new Map(Object.entries(params).map(([name, value]) => [name.toLowerCase(), value]));
  const path = route
    .replace(/\/\([^/]+\)(?=\/|$)/g, "")
    .replace(/\[\[?(\.{3})?([^\]=]+)[^\]]*\]\]?|[^[]+/g, (text, rest?: string, name?: string) => {
      if (!name) return encodeURI(text);
      // SvelteKit writes a character that a file's name cannot have as [x+3a] or [u+003a].
      const isEscape = /^[xu]\+/.test(name);
      const value = isEscape ? String.fromCodePoint(parseInt(name.slice(2), 16)) : values.get(name.toLowerCase());
      return rest ? encodeURI(value ?? "") : encodeURI(value ?? "").replaceAll("/", "%2F");
    });
  const tidy = path.replace(/\/+/g, "/").replace(/\/$/, "");
  return tidy === "" || url.pathname.endsWith("/") ? `${tidy}/` : tidy;
}

/** Hands a decision's verdict and cookie to the framework. Gives the response to send instead of the route's, if any. */
export function applyToContext(context: RouteContext, { verdict, cookie, response }: Decision): Response | undefined {
  if (verdict) context.locals.captcha = verdict;
  if (cookie) setCookie(context.cookies, cookie);
  return response;
}

/**
 * A refusal with another JSON body, for a framework's own script that reads only its own format. Any other reply, such
 * as one from the site's `onFailure`, stays as it is.
 */
export function withRefusalBody<Context>(
  decision: Decision,
  { onFailure }: RoutePolicy<Context>,
  bodyFor: (refusal: { reason: string; message: string }, status: number) => unknown,
): Decision {
  const { verdict, response, handled } = decision;
  const isOurs = typeof onFailure !== "function" || handled;
  if (verdict?.ok !== false || !isOurs || !response?.headers.get("content-type")?.includes("json")) return decision;
  return { ...decision, response: new Response(JSON.stringify(bodyFor(verdict, response.status)), response) };
}

export function fileRouteCaptcha<Context extends RouteContext>(
  guard: WebGuard<Context>,
  inherited: RoutePolicy<Context>,
): FileRouteCaptcha<Context> {
  return {
    ...guard.helpers,

    protect(policy, endpoint) {
      if (typeof endpoint !== "function") fail("postern", "endpoint", "must be a function: protect(policy, endpoint)");
      const decide = guard.route(policy);
      return async (context) => applyToContext(context, await decide(context)) ?? endpoint(context);
    },

    async verify(context, policy = {}, body) {
      // As a POST, so that even a preflight gets a verdict.
      const decision = await guard.route(policyForAction(policy, inherited))(context, { body, method: "POST" });
      applyToContext(context, decision);
      return decision.verdict as RequestVerdict;
    },
  };
}
