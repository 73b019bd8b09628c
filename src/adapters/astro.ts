import { fail } from "./actions.ts";
import { deferGate, type GateSource } from "./deferred-gate.ts";
import {
  applyToContext,
  checkBase,
  type FileRouteCaptcha,
  type FileRouteOptions,
  fileRouteCaptcha,
  pathOfRoute,
  type RouteContext,
  withRefusalBody,
} from "./file-routes.ts";
import { webGuard } from "./web-guard.ts";

/** What the adapter uses of the context that Astro gives to middleware, endpoints and actions, and of `Astro`. */
export interface AstroContext extends RouteContext {
  routePattern: string;
  isPrerendered: boolean;
  clientAddress: string;
}

export interface AstroOptions<Context = AstroContext> extends FileRouteOptions<Context> {
  /** Finds the socket's peer. Default: `clientAddress`, unless that may have come from `X-Forwarded-For`. */
  ip?: (context: Context) => string | undefined;
}

export interface AstroCaptcha<Context = AstroContext> extends FileRouteCaptcha<Context> {
  /** Middleware that serves the gate's routes and applies the global policy. Put it after any that rewrites. */
  onRequest(context: Context, next: () => Promise<Response>): Promise<Response>;
}

/** The route that a script calls an action through. */
const ACTION_ROUTE = "/_actions/[...path]";

const ERROR_CODES: Record<number, string> = {
  429: "TOO_MANY_REQUESTS",
  500: "INTERNAL_SERVER_ERROR",
  503: "SERVICE_UNAVAILABLE",
};

function peerOf(context: AstroContext): string | undefined {
  const claimed = context.request.headers.get("x-forwarded-for")?.split(",", 1)[0].trim();
  try {
    // Astro believes that header from anyone. Its senders share one name, so that sending it escapes no limit.
    return context.clientAddress === claimed ? "unknown" : context.clientAddress;
  } catch {
    // Not every host tells the address.
    return undefined;
  }
}

/** The action that Astro will run, if any, by its one proper name. */
function actionOf({ routePattern, url }: AstroContext): string | undefined {
  const name =
    routePattern === ACTION_ROUTE ? url.pathname.replace(/^.*\/_actions\//, "") : url.searchParams.get("_action");
  if (!name) return undefined;
  try {
    // Astro looks the name up as a chain of properties, and an action's `orThrow` runs the same handler.
    return encodeURI(decodeURIComponent(name).replace(/(?:\.orThrow)?\/?$/, ""));
  } catch {
    return name;
  }
}

/** A form may call an action at the address of any page, and then both run. */
function pathsOf(context: AstroContext): string[] {
  const action = context.request.method === "POST" && actionOf(context);
  const page = pathOfRoute(context.routePattern, context);
  if (!action) return [page];
  return context.routePattern === ACTION_ROUTE ? [`/_actions/${action}`] : [page, `/_actions/${action}`];
}

/** What a script that calls an action gets as its `error`. */
const actionError = ({ message }: { message: string }, status: number): unknown => ({
  type: "AstroActionError",
  code: ERROR_CODES[status] ?? "FORBIDDEN",
  status,
  message,
});

/**
 * Postern for Astro. A bad option throws at once, or at first use if `gate` is a function.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { postern } from "postern/astro";
 *
 * const captcha = postern(() => createGate());
 * export const onRequest = captcha.onRequest;
 * export const POST = captcha.protect({ action: "contact" }, () => Response.json({ sent: true }));
 * ```
 */
export function postern<Context extends AstroContext = AstroContext>(
  gate: GateSource,
  options: AstroOptions<Context> = {},
): AstroCaptcha<Context> {
  const { base: givenBase, ip = peerOf, ...policy } = options;
  if (typeof ip !== "function") fail("postern", "ip", "must be a function");
  const base = checkBase(givenBase);
  const guard = webGuard<Context>(deferGate(gate), policy, (context) => ({
    request: context.request,
    scope: context.locals,
    ip: ip(context),
    paths: pathsOf(context).map((path) => base + path),
  }));

  return {
    ...fileRouteCaptcha(guard, policy),
    async onRequest(context, next) {
      if (context.isPrerendered) return next();
      const decision = await guard.handle(context);
      const sent = context.routePattern === ACTION_ROUTE ? withRefusalBody(decision, policy, actionError) : decision;
      return applyToContext(context, sent) ?? next();
    },
  };
}
