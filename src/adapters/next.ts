import {
  type Awaitable,
  createGuard,
  type Gate,
  type Guard,
  type GuardOptions,
  type ParsedBody,
  type RequestVerdict,
  type RoutePolicy,
} from "../index.ts";
import { currentRequest, guardedCopy, setCookie } from "./next-request.ts";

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
const ACTION_KEYS = ["action", "skip", "fields", "remember", "minScore", "onFailure"];

function fail(owner: string, option: string, problem: string): never {
  throw new TypeError(`${owner}(): "${option}" ${problem}`);
}

function checkActionPolicy(policy: ActionPolicy): void {
  const unknown = Object.keys(policy).find((key) => !ACTION_KEYS.includes(key));
  if (unknown) fail("postern", unknown, `is not an option. Known options: ${ACTION_KEYS.join(", ")}`);
  if (!["refuse", "flag", "observe"].includes(policy.onFailure ?? "refuse")) {
    fail("postern", "onFailure", "must be one of: refuse, flag, observe");
  }
}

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

  /** Defers `make` if the gate is deferred. */
  function whenNeeded<T>(make: () => T): () => T {
    let made = typeof gate === "function" ? undefined : make();
    return () => {
      made ??= make();
      return made;
    };
  }
  const getGate = whenNeeded(() => (typeof gate === "function" ? gate() : gate));
  const getGuard = whenNeeded<Guard>(() => createGuard(getGate(), options));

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
      checkActionPolicy(policy);
      const request = await currentRequest();
      // Any other choice would build a response that an action cannot send.
      const onFailure = (policy.onFailure ?? options.onFailure) === "flag" ? "flag" : "observe";
      const route = getGuard().route({ ...policy, onFailure });
      const { verdict, cookie } = await route.check(request, { body: fields ?? {} });
      if (cookie) await setCookie(cookie);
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
