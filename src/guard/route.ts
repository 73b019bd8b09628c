import type { OptionChecker } from "../core/options.ts";
import type { Refusal, Verdict } from "../core/verdict.ts";
import { withRenewal } from "../gate/passes.ts";
import { DEFAULT_ACTION, isActionName } from "../gate/policy.ts";
import type { Once } from "../http/once.ts";
import { refusalResponse, statusOf } from "../http/responses.ts";
import { loadLanguage } from "../locales/index.ts";
import { sendToConfirm } from "./confirm.ts";
import type { Coverage } from "./match.ts";
import { localeOf, wantsHtml } from "./negotiation.ts";
import { htmlResponse } from "./page.ts";
import { RememberCookie, resolveMemory } from "./remember.ts";
import { resendPage } from "./resend.ts";
import type { Decision, RequestContext, RequestVerdict, RouteGuard, RoutePolicy } from "./types.ts";
import type { Site, Visit } from "./visit.ts";

export const POLICY_KEYS = ["action", "only", "except", "skip", "fields", "remember", "confirm", "onFailure", "status"];

interface RouteSetup {
  site: Site;
  enabled: boolean;
  covers: Coverage;
  once: Once;
}

function describe(verdict: Verdict, flagged = false): RequestVerdict {
  const isRobot = !verdict.ok && verdict.reason !== "unavailable" && verdict.reason !== "misconfigured";
  // By descriptors, to bring along `renew`, which a spread would leave behind.
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(verdict)) as Verdict;
  return Object.assign(copy, { isHuman: verdict.ok, isRobot, flagged });
}

const pathsOf = (request: Request, path: string | undefined): string[] => [
  new URL(request.url).pathname,
  ...(path === undefined ? [] : [path]),
];

export function routeGuard<Native>(
  policy: RoutePolicy<Native>,
  setup: RouteSetup,
  check: OptionChecker,
): RouteGuard<Native> {
  const { site, enabled, covers, once } = setup;
  const { gate, engine, settings } = site;
  const { action = DEFAULT_ACTION, onFailure = "refuse" } = policy;
  if (typeof action !== "function" && !isActionName(action)) check.fail("action", "must be a name or a function");
  if (typeof onFailure !== "function") check.oneOf("onFailure", onFailure, ["refuse", "challenge", "flag", "observe"]);
  const skip = check.callback("skip", policy.skip);
  const confirm = check.boolean("confirm", policy.confirm ?? false);
  const memory = resolveMemory(policy.remember, confirm, check);
  const status = check.integer("status", policy.status ?? 403, 400, 599);
  check.keys(policy.fields ?? {}, ["token", "answer"], "fields");
  const fields = { ...settings.fields, ...policy.fields };

  function open(request: Request, context: RequestContext<Native>): { visit: Visit; native: Native } {
    const native = context.native ?? (request as Native);
    const name = typeof action === "function" ? action(native) : action;
    return {
      native,
      visit: { request, peer: { ip: context.ip }, body: context.body, locale: localeOf(request), action: name },
    };
  }

  const exempt = async (native: Native): Promise<boolean> => !enabled || (await skip?.(native)) === true;

  /** An outage here must not decide anything: the verification that follows reports it. */
  async function withCookie<T>(
    visit: Visit,
    call: (cookie: RememberCookie, client: Visit["peer"]) => Promise<T>,
  ): Promise<T | undefined> {
    if (!memory) return undefined;
    try {
      return await call(
        new RememberCookie(engine, memory, visit.action),
        await settings.client(visit.request, visit.peer),
      );
    } catch (error) {
      engine.blame(error);
      return undefined;
    }
  }

  async function refuse(visit: Visit, refusal: Refusal): Promise<Response> {
    if (!wantsHtml(visit.request)) return refusalResponse(refusal, status);
    const { tag: lang, dir, text } = await loadLanguage(visit.locale);
    const resend = onFailure === "challenge" || confirm ? await resendPage(site, visit, refusal, fields) : undefined;
    const page =
      resend ?? (await site.page({ title: text.label, intro: "", problem: refusal.message, form: "", lang, dir }));
    return htmlResponse(page, statusOf(refusal.reason, status), refusal.retryAfter);
  }

  async function fail(visit: Visit, refusal: Refusal, native: Native): Promise<Decision> {
    const verdict = describe(refusal, onFailure === "flag");
    if (onFailure === "flag" || onFailure === "observe") return { verdict };
    if (memory && confirm && /^(?:GET|HEAD)$/.test(visit.request.method)) {
      return { verdict, response: sendToConfirm(site, visit, memory) };
    }
    if (typeof onFailure !== "function") return { verdict, response: await refuse(visit, refusal) };
    const result = await onFailure(refusal, native);
    if (result === "continue") return { verdict };
    // By shape, because some servers replace the global Response.
    if (typeof (result as Response | undefined)?.arrayBuffer === "function")
      return { verdict, response: result as Response };
    return { verdict, response: await refuse(visit, refusal), handled: true };
  }

  return {
    async check(request, context = {}) {
      if (!covers(request.method, pathsOf(request, context.path))) return {};
      const { visit, native } = open(request, context);
      const waved = (kind: string): Decision => ({
        verdict: describe(withRenewal({ ok: true, kind, action: visit.action, issuedAt: engine.now() }, engine)),
      });
      if (await exempt(native)) return waved("skipped");
      if (await withCookie(visit, (cookie, client) => once(request, cookie.name, () => cookie.use(request, client)))) {
        return waved("remembered");
      }

      const { peer, body, locale } = visit;
      const verdict = await gate.check(request, { action: visit.action, client: peer, body, locale, fields });
      if (!verdict.ok) return fail(visit, verdict, native);
      if (verdict.signals?.includes("unverified")) return { verdict: describe(verdict) };
      const cookie = await withCookie(visit, (jar, client) =>
        once(request, `set ${jar.name}`, () => jar.grant(request, client)),
      );
      return { verdict: describe(verdict), cookie };
    },

    async needsChallenge(request, context = {}) {
      const { visit, native } = open(request, context);
      return !(await exempt(native)) && !(await withCookie(visit, (cookie, client) => cookie.isGood(request, client)));
    },
  };
}
