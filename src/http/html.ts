import { tag } from "../core/markup.ts";
import type { Client } from "../gate/bindings.ts";
import type { Engine } from "../gate/engine.ts";
import { CSRF_FIELD } from "./csrf.ts";
import { DEFAULT_FIELDS, type HttpSettings } from "./settings.ts";

export interface HtmlOptions {
  action?: string;
  /** Default: the page's language. */
  locale?: string;
  /** The page's Content Security Policy nonce, for the script tag. */
  nonce?: string;
  /** The page's request, or its client: a CSRF token needs the session from one of them. */
  request?: Request;
  client?: Client;
}

/** The widget and its script. The markup holds no challenge, so unless CSRF is on the page may be cached. */
export async function widgetHtml(engine: Engine, settings: HttpSettings, options: HtmlOptions = {}): Promise<string> {
  const { fields, csrf } = settings;
  const { request } = options;
  const client = request ? await settings.client(request, options.client) : (options.client ?? {});
  const script = tag("script", { type: "module", src: `${engine.basePath}/widget.js`, nonce: options.nonce }, "");
  const attributes = {
    action: options.action,
    endpoint: engine.basePath,
    lang: options.locale,
    name: fields.token !== DEFAULT_FIELDS.token && fields.token,
    "csrf-field": csrf?.field !== CSRF_FIELD && csrf?.field,
  };
  return script + ((await csrf?.markup({ client, request })) ?? "") + tag("postern-captcha", attributes, "");
}
