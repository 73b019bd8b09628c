import { optionChecker } from "../core/options.ts";
import type { Provider } from "../core/provider.ts";
import { readAction } from "./action.ts";
import { hostedProvider } from "./hosted.ts";
import { invisibleHtml, visibleHtml } from "./markup.ts";
import { HOSTED_KEYS, type HostedOptions, keyVariables, readSettings } from "./settings.ts";
import { formOf, readSiteverify } from "./siteverify.ts";
import { post } from "./transport.ts";

export interface TurnstileOptions extends HostedOptions {
  /** `invisible` runs the check when the form is sent, and shows only if it needs a click. Default: `checkbox`. */
  mode?: "checkbox" | "invisible";
  /** The action to render and to expect, or false to accept any. Default: the gate's action. */
  action?: string | false;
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
  const { cdata } = options;
  if (cdata !== undefined && !/^[\w-]{1,255}$/.test(check.text("cdata", cdata))) {
    check.fail("cdata", 'must be at most 255 letters, digits, "_" and "-"');
  }
  const expected = readAction(options.action, (name) => name.replace(/[^\w-]/g, "_").slice(0, 32), check);
  const settings = readSettings(check, options, {
    env: keyVariables("TURNSTILE"),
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
    fits: ({ madeFor, vendor }, action) =>
      (!expected.checked || expected.accepted(action).includes(String(madeFor?.action || "default"))) &&
      (cdata === undefined || vendor.reply?.cdata === cdata),
    html({ mode = usualMode, action, locale, theme, size, tabindex, nonce }) {
      const params = {
        sitekey,
        action: expected.rendered(action),
        cData: cdata,
        theme,
        size,
        language: locale,
        tabindex,
      };
      if (mode !== "invisible") return visibleHtml(settings, { query: {}, params, nonce }, "cf-turnstile");
      const deferred = { ...params, execution: "execute", appearance: "interaction-only" };
      return invisibleHtml(settings, { query: {}, params: deferred, nonce }, { api: ["turnstile"], field: FIELD });
    },
  });
}
