import {
  type Awaitable,
  createGuard,
  type Gate,
  type GuardOptions,
  type ParsedBody,
  type RequestVerdict,
  type RoutePolicy,
} from "../index.ts";
import { fail, policyForAction, setCookie } from "./actions.ts";
import { deferGate } from "./deferred-gate.ts";
import { currentCookies, currentRequest, guardedCopy } from "./next-request.ts";

/** The policy that every route and action inherits. There is no middleware, so it guards nothing by itself. */
export type NextOptions = Omit<GuardOptions, "only" | "except">;

/** A server action has no path to match and no response to replace, so it takes this part of a route's policy. */
export interface ActionPolicy extends Pick<RoutePolicy, "action" | "skip" | "fields" | "remember"> {
  /** `flag` sets `flagged` on a refusal. Either way, the action decides what happens next. */
  onFailure?: "refuse" | "flag" | "observe";
  minScore?: RoutePolicy["minScore"];
}

/** `captcha` is absent only for a request that the policy's `only` or `except` leaves out, and for a preflight. */
export type GuardedRequest<Incoming extends Request = Request> = Incoming & { captcha?: RequestVerdict };

export interface NextCaptcha {
  /** The gate's routes. Export them from `app/captcha/[[...path]]/route.ts`. */
  handlers: Record<"GET" | "HEAD" | "POST" | "OPTIONS", (request: Request) => Promise<Response>>;
  /** Guards a route handler. The body stays readable. */
  protect<Incoming extends Request = Request, Context = unknown>(
    policy: RoutePolicy,
    handler: (request: GuardedRequest<Incoming>, context: Context) => Awaitable<Response>,
  ): (request: Incoming, context: Context) => Promise<Response>;
  /** Spends the token in a server action's fields. It stops nothing: the action must look at the verdict. */
  verify(fields: ParsedBody, policy?: ActionPolicy): Promise<RequestVerdict>;
  /** Whether a server component should show the widget. It makes the page dynamic. */
  needsChallenge(policy?: RoutePolicy): Promise<boolean>;
}

const GATES = Symbol.for("postern.next.gates");

/**
 * Gives a function that makes a gate at its first call, once per process and name. Next.js may load a module several
 * times, which would give each copy its own memory store, and loads it during the build, when there may be no secret.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { sharedGate } from "postern/next";
 *
 * export const getGate = sharedGate("app", () => createGate({ trustProxy: 1 }));
 * ```
 */
export function sharedGate(name: string, create: () => Gate): () => Gate {
  if (typeof name !== "string" || name.trim() === "") fail("sharedGate", "name", "must be text that is not blank");
  if (typeof create !== "function") fail("sharedGate", "create", "must be a function that gives a gate");
  return () => {
    const scope = globalThis as { [GATES]?: Map<string, Gate> };
    scope[GATES] ??= new Map();
    const gate = scope[GATES].get(name) ?? create();
    scope[GATES].set(name, gate);
    return gate;
  };
}

/**
 * Postern for Next.js. A bad option throws at once, or at first use if `gate` comes from `sharedGate`.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { postern, sharedGate } from "postern/next";
 *
 * const captcha = postern(sharedGate("app", () => createGate({ trustProxy: 1 })));
 * export const POST = captcha.protect({ action: "contact" }, () => Response.json({ sent: true }));
 * ```
 */
export function postern(gate: Gate | (() => Gate), options: NextOptions = {}): NextCaptcha {
  for (const option of ["only", "except"] as const) {
    if ((options as GuardOptions)[option])
      fail("postern", option, "would guard nothing in Next.js: give it to protect()");
  }

  const whenNeeded = deferGate(gate);
  const getGuard = whenNeeded((made) => createGuard(made, options));

  async function serve(request: Request): Promise<Response> {
    const { response } = await getGuard().handle(guardedCopy(request));
    return response ?? new Response(null, { status: 404 });
  }

  return {
    handlers: { GET: serve, HEAD: serve, POST: serve, OPTIONS: serve },

    protect(policy, handler) {
      if (typeof handler !== "function") fail("postern", "handler", "must be a function: protect(policy, handler)");
      const getRoute = whenNeeded(() => getGuard().route(policy));
      return async (request, context) => {
        const { response, verdict, cookie } = await getRoute().check(guardedCopy(request), { native: request });
        if (response) return response;
        const reply = await handler(verdict ? Object.assign(request, { captcha: verdict }) : request, context);
        if (!cookie || reply.headers.getSetCookie().includes(cookie)) return reply;
        // A copy, because the headers of a redirect or a fetched response cannot be changed.
        const copy = new Response(reply.body, reply);
        copy.headers.append("set-cookie", cookie);
        return copy;
      };
    },

    async verify(fields, policy = {}) {
      const routePolicy = policyForAction(policy, options);
      const request = await currentRequest();
      const { verdict, cookie } = await getGuard()
        .route(routePolicy)
        .check(request, { body: fields ?? {} });
      if (cookie) setCookie(await currentCookies(), cookie);
      // With neither `only` nor `except`, every POST gets a verdict.
      return verdict as RequestVerdict;
    },

    async needsChallenge(policy) {
      // First, because this is where a build finds the page to be dynamic, and stops before the gate is made.
      const request = await currentRequest();
      return getGuard().route(policy).needsChallenge(request);
    },
  };
}
