import { tag } from "../core/markup.ts";
import type { ProviderMarkup } from "../core/provider.ts";
import type { Reason } from "../core/verdict.ts";
import type { Protocol, VendorResult } from "./hosted.ts";
import { withQuery } from "./markup.ts";
import type { Settings } from "./settings.ts";
import { formOf } from "./siteverify.ts";
import { type Exchange, isOk, post, reasonOfStatus, unreadable } from "./transport.ts";

const FIELD = "recaptcha_challenge_field";
const ANSWER_FIELD = "recaptcha_response_field";
const MAX_ANSWER_LENGTH = 1024;

/** Any other code is `invalid`. */
const CODES = new Map<string, Reason>([
  ["invalid-site-private-key", "misconfigured"],
  ["invalid-site-public-key", "misconfigured"],
  ["invalid-referrer", "misconfigured"],
  ["incorrect-captcha-sol", "wrong"],
  ["captcha-timeout", "expired"],
  ["recaptcha-not-reachable", "unavailable"],
]);

function readLines(exchange: Exchange): VendorResult {
  const [verdict, code] = exchange.text.split("\n", 2).map((line) => line.trim());
  if (verdict === "true" && isOk(exchange.status)) return { vendor: { reply: { success: true }, errorCodes: [] } };
  if (verdict !== "false") return unreadable(exchange);
  const reason = CODES.get(code) ?? (code || isOk(exchange.status) ? "invalid" : reasonOfStatus(exchange.status));
  return { reason, vendor: { reply: { success: false }, errorCodes: code ? [code] : [] } };
}

function v1Html({ scriptUrl, siteKey }: Settings, { theme, tabindex, locale, nonce }: ProviderMarkup): string {
  const options = { theme: theme === "dark" ? "blackglass" : "white", tabindex, lang: locale };
  const frame = withQuery(scriptUrl.replace(/[^/?]*(\?.*)?$/, "noscript"), { k: siteKey });
  const scriptless =
    tag("iframe", { src: frame, width: 500, height: 300, title: "CAPTCHA" }, "") +
    tag("textarea", { name: FIELD, rows: 3, cols: 40, "aria-label": "CAPTCHA" }, "") +
    tag("input", { type: "hidden", name: ANSWER_FIELD, value: "manual_challenge" });
  return (
    tag("script", { nonce }, `var RecaptchaOptions = ${JSON.stringify(options).replaceAll("<", "\\u003c")};`) +
    tag("script", { src: withQuery(scriptUrl, { k: siteKey }), nonce }, "") +
    tag("noscript", {}, scriptless)
  );
}

/** The plain-text protocol that Google closed in 2018, for other servers that still speak it. */
export function v1Protocol(settings: Settings): Protocol {
  return {
    name: "recaptcha",
    field: FIELD,
    scored: false,
    html: (options) => v1Html(settings, options),
    async ask({ token, answer, fields, client }, signal) {
      const typed = fields(ANSWER_FIELD) ?? answer ?? "";
      const refuse = (reason: Reason): VendorResult => ({ reason, vendor: { errorCodes: [] } });
      if (typeof typed !== "string" || typed.length > MAX_ANSWER_LENGTH) return refuse("invalid");
      if (typed.trim() === "") return refuse("missing");
      // The protocol requires an address.
      const remoteip = client.ip ?? "0.0.0.0";
      const form = formOf({ privatekey: settings.secret, remoteip, challenge: token, response: typed });
      const result = readLines(await post(settings.verifyUrl, form, signal));
      // As with a strange token, a strange answer may be what broke the call.
      const strange = result.reason === "unavailable" && /[^\p{L}\p{N} _.,-]/u.test(typed);
      return strange ? { ...result, reason: "invalid" } : result;
    },
  };
}
