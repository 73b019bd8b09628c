import { optionChecker } from "../core/options.ts";
import type { Provider } from "../core/provider.ts";
import { hostedProvider } from "./hosted.ts";
import { invisibleHtml, visibleHtml } from "./markup.ts";
import { HOSTED_KEYS, type HostedOptions, readSettings } from "./settings.ts";
import { formOf, readSiteverify } from "./siteverify.ts";
import { post } from "./transport.ts";

export interface TurnstileOptions extends HostedOptions {
  /** `invisible` runs the check when the form is sent, and shows only if it needs a click. Default: `checkbox`. */
  mode?: "checkbox" | "invisible";
  /** The action to render and to expect. Default: the gate's action. */
  action?: string;
  /** Text to render into the widget and to expect in the reply. */
  cdata?: string;
}

const FIELD = "cf-turnstile-response";
const MAX_TOKEN_LENGTH = 2048;

/**
 * Cloudflare Turnstile. Keys: TURNSTILE_SITE_KEY, TURNSTILE_SECRET.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { turnstile } from "postern/providers";
 *
 * const gate = createGate({ challenge: turnstile({ siteKey: "your site key", secret: process.env.TURNSTILE_SECRET }) });
 * ```
 */
export function turnstile(options: TurnstileOptions = {}): Provider {
  const check = optionChecker("turnstile");
  check.keys(options, [...HOSTED_KEYS, "mode", "action", "cdata"]);
  const usualMode = check.oneOf("mode", options.mode ?? "checkbox", ["checkbox", "invisible"]);
  const label = (option: "action" | "cdata", max: number): string | undefined => {
    const value = options[option];
    if (value === undefined || (/^[\w-]+$/.test(check.text(option, value)) && value.length <= max)) return value;
    return check.fail(option, `must be at most ${max} letters, digits, "_" and "-"`);
  };
  const fixedAction = label("action", 32);
  const cdata = label("cdata", 255);
  const actionFor = (action: string): string => fixedAction ?? action.replace(/[^\w-]/g, "_").slice(0, 32);
  const settings = readSettings(check, options, {
    env: { siteKey: "TURNSTILE_SITE_KEY", secret: "TURNSTILE_SECRET" },
    verifyUrl: "https://challenges.cloudflare.com/turnstile/v0/siteverify",
    scriptUrl: "https://challenges.cloudflare.com/turnstile/v0/api.js",
  });
  const { secret, siteKey: sitekey, verifyUrl } = settings;

  return hostedProvider(settings, {
    name: "turnstile",
    field: FIELD,
    scored: false,
    async ask({ token, client }, signal) {
      if (token.length > MAX_TOKEN_LENGTH) return { reason: "invalid", vendor: { errorCodes: [] } };
      // With the same key, a second call is not taken for a replay of the token.
      const form = formOf({ secret, response: token, remoteip: client.ip, idempotency_key: crypto.randomUUID() });
      const first = await post(verifyUrl, form, signal);
      const result = readSiteverify(first);
      const retry = result.reason === "unavailable" && first.status !== 429 && !signal.aborted;
      return retry ? readSiteverify(await post(verifyUrl, form, signal)) : result;
    },
    fits: ({ claims, vendor }, action) =>
      (claims?.action || "default") === actionFor(action) && (cdata === undefined || vendor.reply?.cdata === cdata),
    html({ mode = usualMode, action, locale, theme, size, tabindex, nonce }) {
      const params = { sitekey, action: actionFor(action), cData: cdata, theme, size, language: locale, tabindex };
      if (mode !== "invisible") return visibleHtml(settings, { query: {}, params, nonce }, "cf-turnstile");
      const deferred = { ...params, execution: "execute", appearance: "interaction-only" };
      return invisibleHtml(settings, { query: {}, params: deferred, nonce }, { api: ["turnstile"], field: FIELD });
    },
  });
}
