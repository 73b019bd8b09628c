import type { Awaitable } from "../core/challenge.ts";
import type { ParsedBody } from "../core/fields.ts";
import type { Refusal, Verdict } from "../core/verdict.ts";
import type { FieldNames } from "../http/settings.ts";

/** A verdict as a route sees it. A request that was let through unchecked has the kind `skipped` or `remembered`. */
export type RequestVerdict = Verdict & {
  /** The same as `ok`. It is a guess, as with any CAPTCHA, and no proof of a person. */
  isHuman: boolean;
  /** Refused, and not because of an outage or a fault in the set-up. */
  isRobot: boolean;
  /** Refused, and let through by `onFailure: "flag"` for the app to deal with. */
  flagged: boolean;
};

/** Requests with one of these methods and one of these paths. What is left out matches all. */
export interface RouteMatch {
  methods?: readonly string[];
  /** In a string, `:name` stands for one segment, `*` for anything, and `{…}` or `:name?` for an optional part. */
  paths?: readonly (string | RegExp)[];
}

export interface RememberOptions {
  /**
   * Seconds; `session` for as long as the browser is open, up to 12 hours; or `forever` for as long as browsers keep
   * a cookie, which is 400 days. Default: 1,800.
   */
  ttl?: number | "session" | "forever";
  /** Requests that one success is good for. Default: 20, 200 with `confirm`, and no limit with `forever`. */
  uses?: number;
  /** Routes with the same scope share the cookie. Default: the action. */
  scope?: string;
}

/** The pieces of a challenge page. `form` is markup; the rest is plain text. */
export interface PageParts {
  title: string;
  intro: string;
  /** Why the last attempt failed, if there was one. */
  problem?: string;
  form: string;
  lang: string;
  dir: "ltr" | "rtl";
}

/**
 * Gets the refusal and the framework's own request. Give a Response to send, or `continue` to run the route anyway.
 * Anything else stops the request: on Node, the handler must then send the reply itself.
 */
export type FailureHandler<Native> = (
  verdict: Refusal,
  request: Native,
) => Awaitable<Response | "continue" | undefined | unknown>;

/** How routes are guarded. `Native` is the framework's own request. */
export interface RoutePolicy<Native = Request> {
  /** Default: `default`. */
  action?: string | ((request: Native) => string);
  only?: RouteMatch;
  except?: RouteMatch;
  /** Lets a request through, for a signed-in user or a role, if it gives true. */
  skip?: (request: Native) => Awaitable<boolean>;
  /** Default: the gate's. */
  fields?: Partial<FieldNames>;
  /** After one success, no challenge for a while. A number is the `ttl`. Default: false. */
  remember?: RememberOptions | number | "session" | "forever" | boolean;
  /** Sends a visitor who is not remembered to a challenge page, and back. A path is that page's address. Default: false. */
  confirm?: boolean | string;
  /**
   * `refuse` (the default) replies with an error. `challenge` shows a same-origin form post a page that sends its
   * fields on. `flag` and `observe` run the route, the first with `flagged` set.
   */
  onFailure?: "refuse" | "challenge" | "flag" | "observe" | FailureHandler<Native>;
  /** Refuses a verdict whose score is lower, from 0 to 1, as `low-score`. A kind that gives no score is not affected. */
  minScore?: number;
  /** The status of a refusal. Default: 403. */
  status?: number;
}

/** The policy that every route inherits. With `only` or `except`, it also guards the whole app. */
export interface GuardOptions<Native = Request> extends RoutePolicy<Native> {
  /** With false, every request is let through. Warns in production. Default: true. */
  enabled?: boolean;
  /** With false, the gate's routes are not served. Default: true. */
  routes?: boolean;
  /** Replaces the challenge page. Gives a whole HTML document, and must escape the parts that are text. */
  page?: (parts: PageParts) => Awaitable<string>;
}

/** What an adapter knows beside the Request. */
export interface RequestContext<Native = Request> {
  /** The socket's peer. */
  ip?: string;
  /** The framework's own request, for `skip`, `action` and `onFailure`. Default: the Request. */
  native?: Native;
  /** The fields, if the framework has parsed the body already. */
  body?: ParsedBody;
  /** The path as the framework's router sees it, if that may differ from the Request's. */
  path?: string;
  /** The method as the router sees it, if middleware may have replaced the Request's. */
  method?: string;
  /** The patterns of the routes that the router has matched, if it tells. One that `only.paths` lists is guarded. */
  routes?: readonly string[];
}

/** What else `concerns` should know of a request. */
export interface RequestDetails extends Pick<RequestContext, "routes"> {
  /** The address or the request target, with its query. */
  url: string;
  header(name: string): string | null | undefined;
}

/** What to do with a request. */
export interface Decision {
  /** If present, send it and do not run the route. */
  response?: Response;
  /** Set if `onFailure` gave no Response, so on Node it has replied itself. Elsewhere, send `response`. */
  handled?: boolean;
  /** Absent if no policy covers the request. */
  verdict?: RequestVerdict;
  /** A Set-Cookie value to add to the route's own response. */
  cookie?: string;
}

/** One route's policy. Pass the same Request object to every call for one request, and it is verified once. */
export interface RouteGuard<Native = Request> {
  check(request: Request, context?: RequestContext<Native>): Promise<Decision>;
  /** Whether a form for this route should show the widget. It uses nothing up. */
  needsChallenge(request: Request, context?: RequestContext<Native>): Promise<boolean>;
}

/** Route policy for any framework that speaks Request and Response. The adapters only translate to it. */
export interface Guard<Native = Request> {
  /** The path below which `handle` serves the gate's routes. */
  readonly basePath: string;
  /** False if `handle` has nothing to do for this method and path. It lets an adapter skip building a Request. */
  concerns(method: string, path: string, details?: RequestDetails): boolean;
  /** Serves the gate's routes and the challenge page, and applies the global policy. */
  handle(request: Request, context?: RequestContext<Native>): Promise<Decision>;
  /** A route's guard. It inherits the global policy, except `only` and `except`. Throws on a bad option. */
  route(policy?: RoutePolicy<Native>): RouteGuard<Native>;
}
