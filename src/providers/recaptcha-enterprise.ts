import { isRecord } from "../core/options.ts";
import type { ProviderQuery } from "../core/provider.ts";
import type { Reason } from "../core/verdict.ts";
import type { VendorResult } from "./hosted.ts";
import { withQuery } from "./markup.ts";
import type { Settings } from "./settings.ts";
import { isScore, timeOf } from "./siteverify.ts";
import { type Exchange, isOk, parseReply, post, reasonOfStatus, unreadable } from "./transport.ts";

/** In the order of the enum's numbers, except the last three, which are known by name alone. */
const INVALID_REASONS: readonly (readonly [string, Reason])[] = [
  ["INVALID_REASON_UNSPECIFIED", "invalid"],
  ["UNKNOWN_INVALID_REASON", "invalid"],
  ["MALFORMED", "invalid"],
  ["EXPIRED", "expired"],
  ["DUPE", "spent"],
  ["MISSING", "missing"],
  ["BROWSER_ERROR", "invalid"],
  ["UNEXPECTED_ACTION", "mismatch"],
  ["SITE_MISMATCH", "mismatch"],
  ["KEY_MISMATCH", "mismatch"],
  ["DOMAIN_MISMATCH", "mismatch"],
];

const PASSED_CHALLENGE: readonly unknown[] = ["PASSED", "PASS", 2];
const FAILED_CHALLENGE: readonly unknown[] = ["FAILED", "FAIL", 3];

/** The error's message is left out, because it may quote the request. */
function readError({ code, status: name }: Record<string, unknown>, status: number): VendorResult {
  // A bad API key or site key is a 400 here, while a bad token is a 200.
  const reason = status === 400 ? "misconfigured" : reasonOfStatus(status);
  const errorCodes = [typeof name === "string" ? name : `http-${status}`];
  return { reason, vendor: { reply: { error: { code, status: name } }, errorCodes } };
}

function readAssessment(exchange: Exchange): VendorResult {
  // The echoed event holds the token.
  const { event: _, ...reply } = parseReply(exchange.text) ?? {};
  if (isRecord(reply.error)) return readError(reply.error, exchange.status);
  if (!isOk(exchange.status) || !(reply.tokenProperties || reply.name)) return unreadable(exchange);

  // Fields whose value is false or zero may be left out.
  const token = isRecord(reply.tokenProperties) ? reply.tokenProperties : {};
  const risk = isRecord(reply.riskAnalysis) ? reply.riskAnalysis : {};
  const refuse = (reason: Reason, code: string): VendorResult => ({ reason, vendor: { reply, errorCodes: [code] } });
  if (token.valid !== true) {
    const given = token.invalidReason ?? 0;
    const known = INVALID_REASONS.find(([name], number) => given === name || (given === number && number < 8));
    return known ? refuse(known[1], known[0]) : refuse("invalid", JSON.stringify(given).replaceAll('"', ""));
  }
  if (FAILED_CHALLENGE.includes(risk.challenge)) return refuse("invalid", "FAILED");
  const { hostname, action, androidPackageName, iosBundleId, createTime } = token;
  return {
    score: isScore(risk.score) ? risk.score : 0,
    solvedPuzzle: PASSED_CHALLENGE.includes(risk.challenge),
    issuedAt: timeOf(createTime),
    vendor: { reply, errorCodes: [] },
    madeFor: { hostname, action, packageName: androidPackageName || iosBundleId },
  };
}

/** Creates an assessment. The secret is a Google Cloud API key. */
export async function assess(
  settings: Settings,
  query: ProviderQuery,
  expectedAction: string | undefined,
  signal: AbortSignal,
): Promise<VendorResult> {
  const event = {
    token: query.token,
    siteKey: settings.siteKey,
    expectedAction,
    userIpAddress: query.client.ip,
    // The visitor writes this header, and must not be able to break the call with it.
    userAgent: query.client.userAgent?.slice(0, 512).replace(/[^ -~]/g, ""),
  };
  const url = withQuery(settings.verifyUrl, { key: settings.secret });
  return readAssessment(await post(url, JSON.stringify({ event }), signal));
}
