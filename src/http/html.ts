import { tag } from "../core/markup.ts";
import { optionChecker } from "../core/options.ts";
import { heightOf } from "../core/presentation-compat.ts";
import type { Pass } from "../core/verdict.ts";
import type { Client } from "../gate/client.ts";
import type { Engine } from "../gate/engine.ts";
import { seenDown } from "../gate/hosted.ts";
import { DEFAULT_ACTION } from "../gate/policy.ts";
import { CSRF_FIELD } from "./csrf.ts";
import { scriptlessHtml } from "./scriptless.ts";
import { DEFAULT_FIELDS, type FieldNames, type HttpSettings } from "./settings.ts";

export interface HtmlOptions {
  action?: string;
  /** Default: the page's language for the widget, English for what the server renders. */
  locale?: string;
  /**
   * `widget` (the default) holds no challenge, so its page may be cached. `server` is a challenge that needs no
   * script. `both` is the widget, with that challenge for browsers that run none.
   */
  render?: "widget" | "server" | "both";
  mode?: "inline" | "checkbox" | "invisible";
  theme?: "auto" | "light" | "dark";
  size?: "normal" | "compact";
  tabindex?: number;
  /** Default: the gate's. */
  fields?: Partial<FieldNames>;
  /** From `verdict.renew()`: the form then starts out solved. */
  pass?: Pass;
  /** The page's Content Security Policy nonce. */
  nonce?: string;
  /** The page's request, or its client. A CSRF token needs the session, and a rendered challenge the address. */
  request?: Request;
  client?: Client;
}

export const HTML_KEYS = [
  "action",
  "locale",
  "render",
  "mode",
  "theme",
  "size",
  "tabindex",
  "fields",
  "pass",
  "nonce",
  "request",
  "client",
];

/** The widget's height in pixels as a bare status line. */
const STATUS_HEIGHT = 56;

function reservedHeight(engine: Engine, { action = DEFAULT_ACTION, mode }: HtmlOptions): number {
  const [first] = engine.policy(action).challenges;
  const height = mode === "invisible" ? 0 : (heightOf(first) ?? STATUS_HEIGHT);
  // A checkbox shows no challenge until it is ticked.
  return mode === "checkbox" && height > 0 ? STATUS_HEIGHT : height;
}

/** The markup for a form. */
export async function gateHtml(engine: Engine, settings: HttpSettings, options: HtmlOptions = {}): Promise<string> {
  const check = optionChecker("gate.html");
  check.keys(options, HTML_KEYS);
  const render = check.oneOf("render", options.render ?? "widget", ["widget", "server", "both"]);
  const { action, locale, mode, theme, size, tabindex, nonce, request, pass } = options;
  const { csrf } = settings;
  const fields = { ...settings.fields, ...options.fields };
  const { provider, challenges } = engine.policy(action ?? DEFAULT_ACTION);
  const hasScriptless = challenges.some((kind) => !kind.needsScript);
  if (render === "server" && !hasScriptless && !provider) {
    check.fail("render", "needs a challenge that works without scripts, such as image(), in the action's policy");
  }

  const client = request ? await settings.client(request, options.client) : (options.client ?? {});
  const csrfField = (await csrf?.markup({ client, request })) ?? "";
  const passField =
    pass && tag("input", { type: "hidden", name: fields.token, value: pass.pass, "data-postern": true });
  if (passField && (provider || render === "server")) return csrfField + passField;
  // If the store fails, the provider's markup is used, since the fallback could not be issued without the store.
  if (provider && !(await seenDown(engine, provider).catch(() => false))) {
    return csrfField + provider.html({ action: action ?? DEFAULT_ACTION, locale, mode, theme, size, tabindex, nonce });
  }
  const rendered = render !== "widget" && hasScriptless && !pass;
  const scriptless = rendered ? await scriptlessHtml(engine, fields, { ...options, client }) : "";
  if (render === "server" && rendered) return csrfField + scriptless;

  const reserve = reservedHeight(engine, options);
  const attributes = {
    action,
    endpoint: engine.publicPath,
    lang: locale,
    mode,
    theme,
    size,
    tabindex,
    name: fields.token !== DEFAULT_FIELDS.token && fields.token,
    "csrf-field": csrf?.field !== CSRF_FIELD && csrf?.field,
    "pass-expires-in": pass?.expiresIn,
    reserve: mode !== "invisible" && reserve !== STATUS_HEIGHT && reserve,
  };
  // An empty drawing holds the widget's place until its script arrives; unlike a style, no policy forbids it.
  const placeholder = tag("svg", { width: 1, height: reserve, display: "block", "aria-hidden": "true" }, "");
  // A pass that is in the form already needs no script.
  const hold = pass ? "" : tag("script", { src: `${engine.publicPath}/hold.js`, nonce }, "");
  return (
    hold +
    tag("script", { type: "module", src: `${engine.publicPath}/widget.js`, nonce }, "") +
    csrfField +
    tag(
      "postern-captcha",
      attributes,
      (passField ?? "") + (scriptless && tag("noscript", {}, scriptless)) + placeholder,
    )
  );
}
