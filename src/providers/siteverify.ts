import type { ProviderResult } from "../core/provider.ts";
import type { Reason } from "../core/verdict.ts";
import type { VendorResult } from "./hosted.ts";
import { type Exchange, isOk, parseReply, reasonOfStatus, unreadable } from "./transport.ts";

/** The three vendors share most codes, and no code means different things to two of them. */
const CODES: readonly (readonly [Reason, readonly string[]])[] = [
  // In order of precedence: a fault of the keys or of the token must not hide behind an outage.
  [
    "misconfigured",
    [
      "missing-input-secret",
      "invalid-input-secret",
      "invalid-keys",
      "invalid-sitekey",
      "sitekey-secret-mismatch",
      "not-using-dummy-passcode",
      "missing-remoteip",
      "invalid-remoteip",
      "invalid-widget-id",
      "invalid-parsed-secret",
    ],
  ],
  ["missing", ["missing-input-response"]],
  ["spent", ["already-seen-response"]],
  ["expired", ["expired-input-response", "timeout-or-duplicate"]],
  [
    "invalid",
    [
      "invalid-input-response",
      "invalid-or-already-seen-response",
      "bad-request",
      "browser-error",
      "incorrect-captcha-sol",
      "not-using-dummy-secret",
    ],
  ],
  ["unavailable", ["internal-error"]],
];

function reasonOf(success: boolean, codes: string[], status: number): Reason | undefined {
  const known = CODES.find(([, list]) => codes.some((code) => list.includes(code)));
  if (known) return known[0];
  if (!isOk(status)) return reasonOfStatus(status);
  if (codes.some((code) => /quota/i.test(code))) return "unavailable";
  return success && codes.length === 0 ? undefined : "invalid";
}

export const timeOf = (value: unknown): number | undefined =>
  (typeof value === "string" && Date.parse(value)) || undefined;

export const isScore = (value: unknown): value is number => typeof value === "number" && value >= 0 && value <= 1;

/** Reads a siteverify reply, whatever its HTTP status. The score is as the vendor counts it. */
export function readSiteverify(exchange: Exchange): VendorResult {
  const reply = parseReply(exchange.text);
  if (typeof reply?.success !== "boolean") return unreadable(exchange);
  // Google does not say which field carries its over-quota message.
  const errorCodes = [reply["error-codes"], reply.error]
    .flat()
    .filter(Boolean)
    .map((code) => (typeof code === "string" ? code : JSON.stringify(code)));
  const vendor: ProviderResult["vendor"] = { reply, errorCodes };
  const reason = reasonOf(reply.success, errorCodes, exchange.status);
  if (reason) return { reason, vendor };

  const score = reply.score ?? undefined;
  if (score !== undefined && !isScore(score)) return { reason: "invalid", vendor };
  const { hostname, apk_package_name: packageName, action } = reply;
  return { score, issuedAt: timeOf(reply.challenge_ts), vendor, madeFor: { hostname, packageName, action } };
}

/** A siteverify request. Parameters without a value are left out. */
export function formOf(parameters: Record<string, string | undefined>): URLSearchParams {
  return new URLSearchParams(Object.entries(parameters).filter((entry): entry is [string, string] => !!entry[1]));
}
