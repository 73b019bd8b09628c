import { isActionName } from "../core/options.ts";
import type { Refusal, Verdict } from "../core/verdict.ts";
import { isRead } from "../http/check.ts";
import { refusalResponse, statusOf } from "../http/responses.ts";
import { loadLanguage } from "../locales/index.ts";
import { type ConfirmSettings, sendToConfirm } from "./confirm.ts";
import type { CoveredRequest, GuardSetup } from "./context.ts";
import { wantsHtml } from "./negotiation.ts";
import { htmlResponse } from "./page.ts";
import { resendPage } from "./resend.ts";
import type { Decision, RequestVerdict, RoutePolicy } from "./types.ts";

/** The checked options that say what a route does with a refusal. */
export interface FailurePolicy<Native> {
  onFailure: NonNullable<RoutePolicy<Native>["onFailure"]>;
  status: number;
  /** Set if the route has `confirm`. */
  confirm: ConfirmSettings | undefined;
}

export function toRequestVerdict(verdict: Verdict, flagged = false): RequestVerdict {
  const isRobot = !verdict.ok && verdict.reason !== "unavailable" && verdict.reason !== "misconfigured";
  // `renew` is not enumerable, so a spread would not copy it.
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(verdict)) as Verdict;
  return Object.assign(copy, { isHuman: verdict.ok, isRobot, flagged });
}

/** Makes the function that decides about a refused request. */
export function refusalHandler<Native>(
  setup: GuardSetup,
  { onFailure, status, confirm }: FailurePolicy<Native>,
): (covered: CoveredRequest, refusal: Refusal, native: Native) => Promise<Decision> {
  async function reply(covered: CoveredRequest, refusal: Refusal): Promise<Response> {
    if (!wantsHtml(covered.request)) return refusalResponse(refusal, status);
    const { tag: lang, dir, text } = await loadLanguage(covered.locale);
    const resend = onFailure === "challenge" || confirm ? await resendPage(setup, covered, refusal) : undefined;
    const page =
      resend ?? (await setup.page({ title: text.label, intro: "", problem: refusal.message, form: "", lang, dir }));
    return htmlResponse(page, statusOf(refusal.reason, status), refusal.retryAfter);
  }

  return async (covered, refusal, native) => {
    const verdict = toRequestVerdict(refusal, onFailure === "flag");
    if (onFailure === "flag" || onFailure === "observe") return { verdict };
    if (confirm && isRead(covered.request.method) && isActionName(covered.action)) {
      return { verdict, response: sendToConfirm(setup, covered, confirm) };
    }
    if (typeof onFailure !== "function") return { verdict, response: await reply(covered, refusal) };
    const result = await onFailure(refusal, native);
    if (result === "continue") return { verdict };
    // `instanceof` would fail on servers that replace the global Response.
    const isResponse = typeof (result as Response | undefined)?.arrayBuffer === "function";
    if (isResponse) return { verdict, response: result as Response };
    return { verdict, response: await reply(covered, refusal), handled: true };
  };
}
