import { readEnv } from "../core/environment.ts";
import { type OptionChecker, optionChecker } from "../core/options.ts";
import type { Provider } from "../core/provider.ts";
import { readAction } from "./action.ts";
import { hostedProvider } from "./hosted.ts";
import { invisibleHtml, visibleHtml } from "./markup.ts";
import { assess } from "./recaptcha-enterprise.ts";
import { v1Protocol } from "./recaptcha-v1.ts";
import {
  HOSTED_KEYS,
  type HostedOptions,
  type KeyVariables,
  keyVariables,
  readList,
  readSettings,
  readUrl,
  type Settings,
} from "./settings.ts";
import { formOf, readSiteverify } from "./siteverify.ts";
import { post } from "./transport.ts";

const MODES = ["checkbox", "invisible", "android", "score", "v1"] as const;
type Mode = (typeof MODES)[number];

export interface RecaptchaOptions extends HostedOptions {
  /** The type of the key; `score` is v3. Default: `score` with `threshold`, `action` or `enterprise`, else `checkbox`. */
  mode?: Mode;
  /** Verify by Enterprise assessments. `secret` is then a Google Cloud API key. */
  enterprise?: boolean;
  /** The Google Cloud project, with `enterprise`. Default: RECAPTCHA_PROJECT. */
  project?: string;
  /** The action to render and to expect, or false to accept any. Default: the gate's action. */
  action?: string | false;
  /** The Android packages, or with `enterprise` also iOS bundles, in which a token may have been made. */
  packageNames?: readonly string[];
  /** `recaptcha.net` serves places where google.com is blocked. Default: `google.com`. */
  domain?: "google.com" | "recaptcha.net";
  /** The puzzle that is offered first. */
  type?: "image" | "audio";
  /** Where the badge of the `invisible` mode goes. */
  badge?: "bottomright" | "bottomleft" | "inline";
}

const KEYS = [...HOSTED_KEYS, "mode", "enterprise", "project", "action", "packageNames", "domain", "type", "badge"];
const FIELD = "g-recaptcha-response";

/** Both keys come from one pair of variables, so that two modes' keys are never mixed. */
function variablesFor(mode: Mode): KeyVariables {
  const prefix = `RECAPTCHA_${mode.toUpperCase()}`;
  const [shared, own] = [keyVariables("RECAPTCHA"), keyVariables(prefix)];
  // Laragear ReCaptcha calls the site key RECAPTCHA_<MODE>_KEY. Plain RECAPTCHA_KEY is not read: it may hold a secret.
  own.siteKey.push(`${prefix}_KEY`);
  const isSet = (...names: string[]): boolean => names.some((name) => readEnv(name));
  // Our own names decide first, so that a variable left over from another system changes nothing.
  if (isSet(own.siteKey[0], own.secret[0])) return own;
  if (isSet(shared.siteKey[0], shared.secret[0])) return shared;
  return isSet(...own.siteKey, ...own.secret) ? own : shared;
}

function recaptchaSettings(check: OptionChecker, options: RecaptchaOptions, mode: Mode, enterprise: boolean): Settings {
  const { siteKey, secret } = variablesFor(mode);
  const env = {
    siteKey: mode === "android" && !enterprise ? undefined : siteKey,
    secret: enterprise ? ["RECAPTCHA_API_KEY"] : secret,
  };
  if (mode === "v1") {
    for (const option of ["enterprise", "hostnames", "packageNames", "action", "threshold"] as const) {
      if (options[option]) check.fail(option, 'does not apply to the mode "v1"');
    }
    const given = options.verifyUrl ?? check.fail("verifyUrl", "is required: Google no longer runs v1");
    const verifyUrl = readUrl(check, "verifyUrl", given);
    return readSettings(check, options, { env, verifyUrl, scriptUrl: new URL("challenge", verifyUrl).href });
  }
  const domain = check.oneOf("domain", options.domain ?? "google.com", ["google.com", "recaptcha.net"]);
  const base = `https://www.${domain}/recaptcha`;
  if (!enterprise) {
    if (options.project !== undefined) check.fail("project", "needs enterprise: true");
    return readSettings(check, options, { env, verifyUrl: `${base}/api/siteverify`, scriptUrl: `${base}/api.js` });
  }
  const project = options.project ?? readEnv("RECAPTCHA_PROJECT");
  if (!project && !options.verifyUrl) check.fail("project", "is required: give it, or set RECAPTCHA_PROJECT");
  const verifyUrl = `https://recaptchaenterprise.googleapis.com/v1/projects/${encodeURIComponent(project ?? "")}/assessments`;
  return readSettings(check, options, { env, verifyUrl, scriptUrl: `${base}/enterprise.js` });
}

/**
 * Google reCAPTCHA. Keys: RECAPTCHA_SITE_KEY and RECAPTCHA_SECRET, or per mode, as in RECAPTCHA_SCORE_SECRET.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { recaptcha } from "postern/providers";
 *
 * const gate = createGate({ challenge: recaptcha({ siteKey: "your site key", secret: process.env.RECAPTCHA_SECRET }) });
 * ```
 */
export function recaptcha(options: RecaptchaOptions = {}): Provider {
  const check = optionChecker("recaptcha");
  check.keys(options, KEYS);
  const enterprise = check.boolean("enterprise", options.enterprise ?? false);
  const impliesScore = enterprise || options.threshold !== undefined || options.action !== undefined;
  const mode = check.oneOf("mode", options.mode ?? (impliesScore ? "score" : "checkbox"), MODES);
  const settings = recaptchaSettings(check, options, mode, enterprise);
  if (mode === "v1") return hostedProvider(settings, v1Protocol(settings));

  const { type, badge } = options;
  if (type !== undefined) check.oneOf("type", type, ["image", "audio"]);
  if (badge !== undefined) check.oneOf("badge", badge, ["bottomright", "bottomleft", "inline"]);
  const expected = readAction(options.action, (name) => name.replace(/[^\w/]/g, "_"), check);
  const scored = enterprise || mode === "score";

  return hostedProvider(settings, {
    name: "recaptcha",
    field: FIELD,
    scored,
    packageNames: readList(check, "packageNames", options.packageNames),
    async ask(query, signal) {
      if (enterprise)
        return assess(settings, query, expected.checked ? expected.rendered(query.action) : undefined, signal);
      const form = formOf({ secret: settings.secret, response: query.token, remoteip: query.client.ip });
      const result = readSiteverify(await post(settings.verifyUrl, form, signal));
      if (!scored || result.reason || result.score !== undefined) return result;
      // Only a v2 key succeeds without a score.
      return { reason: "misconfigured", vendor: { ...result.vendor, errorCodes: ["missing-score"] } };
    },
    fits({ madeFor }, action) {
      if (!expected.checked) return true;
      const made = String(madeFor?.action || "default");
      // A v2 widget names no action. Google then reports none, and a Postern server reports `default`.
      if (!scored && made === "default") return true;
      return expected
        .accepted(action)
        .some((name) => (enterprise ? made.toLowerCase() === name.toLowerCase() : made === name));
    },
    html({ action, locale, theme, size, tabindex, nonce }) {
      if (mode === "android") return "";
      const params = {
        sitekey: settings.siteKey,
        action: scored ? expected.rendered(action) : undefined,
        theme: theme === "auto" ? undefined : theme,
        size: mode === "checkbox" ? size : "invisible",
        type,
        badge,
        tabindex,
      };
      const score = mode === "score";
      const widget = { query: { render: score ? settings.siteKey : undefined, hl: locale }, params, nonce };
      if (mode === "checkbox") return visibleHtml(settings, widget, "g-recaptcha");
      const api = enterprise ? ["grecaptcha", "enterprise"] : ["grecaptcha"];
      return invisibleHtml(settings, widget, { api, field: FIELD, score });
    },
  });
}
