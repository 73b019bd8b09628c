import { optionChecker } from "../core/options.ts";
import type { Provider } from "../core/provider.ts";
import { hostedProvider } from "./hosted.ts";
import { invisibleHtml, visibleHtml } from "./markup.ts";
import { HOSTED_KEYS, type HostedOptions, keyVariables, readSettings } from "./settings.ts";
import { formOf, readSiteverify } from "./siteverify.ts";
import { post } from "./transport.ts";

export interface HcaptchaOptions extends HostedOptions {
  /** `invisible` runs the check when the form is sent. Default: `checkbox`. */
  mode?: "checkbox" | "invisible";
}

const FIELD = "h-captcha-response";

/**
 * hCaptcha. Its risk score is turned round, so that 1 is likely a person. Keys: HCAPTCHA_SITE_KEY, HCAPTCHA_SECRET.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { hcaptcha } from "postern/providers";
 *
 * const gate = createGate({ challenge: hcaptcha({ siteKey: "your site key", secret: process.env.HCAPTCHA_SECRET }) });
 * ```
 */
export function hcaptcha(options: HcaptchaOptions = {}): Provider {
  const check = optionChecker("hcaptcha");
  check.keys(options, [...HOSTED_KEYS, "mode"]);
  const usualMode = check.oneOf("mode", options.mode ?? "checkbox", ["checkbox", "invisible"]);
  const settings = readSettings(check, options, {
    env: keyVariables("HCAPTCHA"),
    verifyUrl: "https://api.hcaptcha.com/siteverify",
    scriptUrl: "https://js.hcaptcha.com/1/api.js",
  });
  const { secret, siteKey: sitekey } = settings;

  return hostedProvider(settings, {
    name: "hcaptcha",
    field: FIELD,
    scored: true,
    async ask({ token, client }, signal) {
      // One secret covers every site key of an account, so the site key has to be named.
      const form = formOf({ secret, response: token, remoteip: client.ip, sitekey });
      const result = readSiteverify(await post(settings.verifyUrl, form, signal));
      // Rounded, or a risk of 0.9 would fall just short of a threshold of 0.1.
      return result.score === undefined ? result : { ...result, score: Number((1 - result.score).toFixed(6)) };
    },
    html({ mode = usualMode, locale, theme, size, tabindex, nonce }) {
      const invisible = mode === "invisible";
      const widget = {
        query: { hl: locale, recaptchacompat: "off" },
        params: { sitekey, theme: theme === "auto" ? undefined : theme, size: invisible ? mode : size, tabindex },
        nonce,
      };
      return invisible
        ? invisibleHtml(settings, widget, { api: ["hcaptcha"], field: FIELD })
        : visibleHtml(settings, widget, "h-captcha");
    },
  });
}
