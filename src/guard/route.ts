import { isActionName, type OptionChecker } from "../core/options.ts";
import type { Client } from "../gate/client.ts";
import { withoutFinalSlash } from "../gate/engine.ts";
import { withRenewal } from "../gate/passes.ts";
import { DEFAULT_ACTION } from "../gate/policy.ts";
import type { Once } from "../http/once.ts";
import { CONFIRM_PATH, readConfirmPath, serveConfirm } from "./confirm.ts";
import type { CoveredRequest, GuardSetup } from "./context.ts";
import type { Coverage } from "./coverage.ts";
import { refusalHandler, toRequestVerdict } from "./failure.ts";
import { hasCoveredMethod } from "./methods.ts";
import { warnIfBelowThreshold, withMinScore } from "./min-score.ts";
import { localeOf } from "./negotiation.ts";
import { RememberCookie, resolveRemember } from "./remember.ts";
import type { Decision, RequestContext, RouteGuard, RoutePolicy } from "./types.ts";

export const POLICY_KEYS = [
  "action",
  "only",
  "except",
  "skip",
  "fields",
  "remember",
  "confirm",
  "onFailure",
  "status",
  "minScore",
];

/** What a route's guard needs beside its policy. */
export interface RouteSetup extends GuardSetup {
  enabled: boolean;
  once: Once;
}

export function routeGuard<Native>(
  policy: RoutePolicy<Native>,
  coverage: Coverage,
  setup: RouteSetup,
  check: OptionChecker,
): RouteGuard<Native> {
  const { gate, engine, settings, enabled, once } = setup;
  const { action = DEFAULT_ACTION, onFailure = "refuse" } = policy;
  if (typeof action !== "function" && !isActionName(action)) check.fail("action", "must be a name or a function");
  if (typeof onFailure !== "function") check.oneOf("onFailure", onFailure, ["refuse", "challenge", "flag", "observe"]);
  const skip = check.callback("skip", policy.skip);
  const confirm = policy.confirm ?? false;
  const ownPath = typeof confirm === "boolean" ? undefined : readConfirmPath(confirm, engine, check);
  if (ownPath) setup.confirmPaths.add(withoutFinalSlash(ownPath));
  const minScore = policy.minScore === undefined ? undefined : check.number("minScore", policy.minScore, 0, 1);
  if (typeof action === "string") warnIfBelowThreshold(engine, action, minScore);
  const remember = resolveRemember(policy.remember, confirm !== false, minScore, check);
  const status = check.integer("status", policy.status ?? 403, 400, 599);
  check.keys(policy.fields ?? {}, ["token", "answer"], "fields");
  const fields = { ...settings.fields, ...policy.fields };
  const confirmPage = confirm && remember ? { path: ownPath ?? engine.basePath + CONFIRM_PATH, remember } : undefined;
  const onRefusal = refusalHandler<Native>(setup, { onFailure, status, confirm: confirmPage });

  const nativeOf = (request: Request, { native }: RequestContext<Native>): Native => native ?? (request as Native);
  const isExempt = async (native: Native): Promise<boolean> => !enabled || (await skip?.(native)) === true;

  async function isCovered(request: Request, context: RequestContext<Native>): Promise<boolean> {
    const { pathname } = new URL(request.url);
    const covers = coverage({ paths: [pathname, context.path ?? pathname], routes: context.routes });
    return covers !== undefined && hasCoveredMethod(settings, request, context, covers);
  }

  async function toCoveredRequest(request: Request, context: RequestContext<Native>): Promise<CoveredRequest> {
    const name = typeof action === "function" ? await action(nativeOf(request, context)) : action;
    const { ip, body } = context;
    return { request, peer: { ip }, body, locale: localeOf(request), action: name ?? DEFAULT_ACTION, fields };
  }

  /** An outage here must not decide anything: the verification that follows reports it. */
  async function withCookie<T>(
    { request, peer, action: name }: CoveredRequest,
    call: (cookie: RememberCookie, client: Client) => Promise<T>,
  ): Promise<T | undefined> {
    if (!remember) return undefined;
    try {
      return await call(new RememberCookie(engine, remember, name), await settings.clientWithoutSession(request, peer));
    } catch (error) {
      engine.reportFailure(error);
      return undefined;
    }
  }

  function admitUnchecked(kind: "skipped" | "remembered", name: string): Decision {
    return { verdict: toRequestVerdict(withRenewal({ ok: true, kind, action: name, issuedAt: engine.now() }, engine)) };
  }

  return {
    async check(request, context = {}) {
      // A policy may cover its own challenge page, and must not redirect from there.
      if (ownPath && withoutFinalSlash(new URL(request.url).pathname) === withoutFinalSlash(ownPath)) {
        return { response: await serveConfirm(setup, request, context) };
      }
      if (!(await isCovered(request, context))) return {};
      const native = nativeOf(request, context);
      const covered = await toCoveredRequest(request, context);
      if (await isExempt(native)) return admitUnchecked("skipped", covered.action);
      if (
        await withCookie(covered, (cookie, client) => once(request, cookie.name, () => cookie.use(request, client)))
      ) {
        return admitUnchecked("remembered", covered.action);
      }

      const { peer, body, locale } = covered;
      const checked = await gate.check(request, { action: covered.action, client: peer, body, locale, fields });
      const verdict = await withMinScore(engine, checked, minScore, locale);
      if (!verdict.ok) return onRefusal(covered, verdict, native);
      const setCookie = await withCookie(covered, (cookie, client) =>
        once(request, `set ${cookie.name}`, () => cookie.grant(request, client, verdict)),
      );
      return { verdict: toRequestVerdict(verdict), cookie: setCookie };
    },

    async needsChallenge(request, context = {}) {
      const covered = await toCoveredRequest(request, context);
      if (await isExempt(nativeOf(request, context))) return false;
      return !(await withCookie(covered, (cookie, client) => cookie.isGood(request, client)));
    },
  };
}
