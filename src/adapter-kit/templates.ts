import type { Awaitable } from "../core/challenge.ts";
import { optionChecker } from "../core/options.ts";
import { POLICY_KEYS } from "../guard/route.ts";
import type { Guard, GuardOptions, RequestContext, RoutePolicy } from "../guard/types.ts";
import type { Gate } from "../http/gate.ts";
import { HTML_KEYS, type HtmlOptions } from "../http/html.ts";

/** The policy of the route that a form posts to, with the options of `gate.html`. */
type FormOptions<Native> = RoutePolicy<Native> & Omit<HtmlOptions, "action" | "fields" | "request">;

/** What every adapter offers to templates. */
export interface TemplateHelpers<Native> {
  /** Whether a form that posts to a route with this policy should show a challenge. It uses nothing up. */
  needsChallenge(request: Native, policy?: RoutePolicy<Native>): Promise<boolean>;
  /** Markup to place inside such a form, or "" if it needs no challenge. */
  html(request: Native, options?: FormOptions<Native>): Promise<string>;
}

/**
 * Makes an adapter's `html` and `needsChallenge`. `inherited` are the guard's own options, and `translate` gives the
 * arguments of `guard.handle` for one of the framework's requests.
 *
 * @example
 * ```ts
 * import { createGate, createGuard } from "postern";
 * import { templateHelpers } from "postern/adapter";
 *
 * type Event = { request: Request; clientAddress: string };
 * const gate = createGate();
 * const guard = createGuard<Event>(gate);
 * const { html } = templateHelpers(gate, guard, {}, (event) => [event.request, { native: event, ip: event.clientAddress }]);
 * ```
 */
export function templateHelpers<Native>(
  gate: Gate,
  guard: Guard<Native>,
  inherited: GuardOptions<Native>,
  translate: (native: Native) => Awaitable<[Request, RequestContext<Native>]>,
): TemplateHelpers<Native> {
  return {
    needsChallenge: async (native, policy) => guard.route(policy).needsChallenge(...(await translate(native))),
    async html(native, options = {}) {
      const entries = Object.entries(options);
      const policy: RoutePolicy<Native> = Object.fromEntries(entries.filter(([key]) => POLICY_KEYS.includes(key)));
      const markup: HtmlOptions = Object.fromEntries(entries.filter(([key]) => !POLICY_KEYS.includes(key)));
      // Here too, so that a mistake shows even when no challenge is rendered.
      optionChecker("html").keys(options, [...POLICY_KEYS, ...HTML_KEYS]);
      const [request, context] = await translate(native);
      if (!(await guard.route(policy).needsChallenge(request, context))) return "";
      const action = policy.action ?? inherited.action;
      return gate.html({
        ...markup,
        request,
        action: typeof action === "function" ? await action(native) : action,
        fields: policy.fields ?? inherited.fields,
        client: { ip: context.ip, ...markup.client },
      });
    },
  };
}
