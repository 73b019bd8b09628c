import type { Awaitable } from "../index.ts";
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
import { type WebView, webGuard } from "./web-guard.ts";

/** What the adapter uses of SvelteKit's `RequestEvent`. For all of it in callbacks, call `postern<RequestEvent>`. */
export interface SvelteKitEvent extends RouteContext {
  route: { id: string | null };
  isDataRequest: boolean;
  getClientAddress(): string;
}

export interface SvelteKitCaptcha<Event = SvelteKitEvent> extends FileRouteCaptcha<Event> {
  /** The `handle` hook: it serves the gate's routes and applies the global policy. */
  handle<Given extends Event>(input: {
    event: Given;
    resolve: (event: Given) => Awaitable<Response>;
  }): Promise<Response>;
}

/** SvelteKit throws if the address is not known, as while it builds, or if a header that should hold it is missing. */
function addressOf(event: SvelteKitEvent): { ip?: string; isPrerendering?: boolean } {
  try {
    return { ip: event.getClientAddress() };
  } catch (error) {
    return { isPrerendering: String(error).endsWith("during prerendering") };
  }
}

function viewOf(event: SvelteKitEvent, base: string): WebView {
  const { request, url, route } = event;
  // A page's data comes from "/page/__data.json", but `confirm` must lead back to the page.
  const isPageData = event.isDataRequest && request.method === "GET";
  return {
    request: isPageData ? new Request(url, { headers: request.headers }) : request,
    scope: event.locals,
    ip: addressOf(event).ip,
    paths: [route.id === null ? url.pathname : base + pathOfRoute(route.id, event)],
  };
}

/** What `use:enhance` makes the page's `form` from. `data` is `{ captcha: { reason, message } }` as devalue writes it. */
const actionFailure = ({ reason, message }: { reason: string; message: string }, status: number): unknown => ({
  type: "failure",
  status,
  data: JSON.stringify([{ captcha: 1 }, { reason: 2, message: 3 }, reason, message]),
});

/**
 * Postern for SvelteKit. A bad option throws at once, or at first use if `gate` is a function.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { postern } from "postern/sveltekit";
 *
 * const captcha = postern(() => createGate());
 * export const handle = captcha.handle;
 * export const POST = captcha.protect({ action: "contact" }, () => Response.json({ sent: true }));
 * ```
 */
export function postern<Event extends SvelteKitEvent = SvelteKitEvent>(
  gate: GateSource,
  options: FileRouteOptions<Event> = {},
): SvelteKitCaptcha<Event> {
  const { base: givenBase, ...policy } = options;
  const base = checkBase(givenBase);
  const guard = webGuard<Event>(deferGate(gate), policy, (event) => viewOf(event, base));

  return {
    ...fileRouteCaptcha(guard, policy),
    async handle({ event, resolve }) {
      if (addressOf(event).isPrerendering) return resolve(event);
      const decision = await guard.handle(event);
      const isEnhanced = event.request.headers.has("x-sveltekit-action");
      const sent = isEnhanced ? withRefusalBody(decision, policy, actionFailure) : decision;
      return applyToContext(event, sent) ?? resolve(event);
    },
  };
}
