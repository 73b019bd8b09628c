import { tag } from "../core/markup.ts";
import type { Engine } from "../gate/engine.ts";
import { DEFAULT_FIELDS, type HttpSettings } from "./settings.ts";

export interface HtmlOptions {
  action?: string;
  /** Default: the page's language. */
  locale?: string;
  /** The page's Content Security Policy nonce, for the script tag. */
  nonce?: string;
}

/** The widget and its script. The markup holds no challenge, so the page around it may be cached. */
export async function widgetHtml(engine: Engine, { fields }: HttpSettings, options: HtmlOptions = {}): Promise<string> {
  const script = tag("script", { type: "module", src: `${engine.basePath}/widget.js`, nonce: options.nonce }, "");
  const attributes = {
    action: options.action,
    endpoint: engine.basePath,
    lang: options.locale,
    name: fields.token !== DEFAULT_FIELDS.token && fields.token,
  };
  return script + tag("postern-captcha", attributes, "");
}
