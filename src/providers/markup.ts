import { type Attributes, tag } from "../core/markup.ts";
import type { Settings } from "./settings.ts";
import { SUBMIT_SCRIPT } from "./submit-script.ts";

interface Widget {
  /** The query of the vendor's script. */
  query: Record<string, string | undefined>;
  /** The vendor's `render` parameters. */
  params: Attributes;
  nonce: string | undefined;
}

/** Adds parameters to a URL or a path. Those without a value are left out. */
export function withQuery(url: string, query: Widget["query"]): string {
  const [base] = url.split("#");
  const added = new URLSearchParams(Object.entries(query).filter((entry): entry is [string, string] => !!entry[1]));
  return String(added) ? `${base}${base.includes("?") ? "&" : "?"}${added}` : base;
}

const vendorScript = ({ scriptUrl }: Settings, { query, nonce }: Widget): string =>
  tag("script", { src: withQuery(scriptUrl, query), async: true, defer: true, nonce }, "");

/** A container that the vendor's script finds by its class. */
export function visibleHtml(settings: Settings, widget: Widget, className: string): string {
  const data = Object.entries(widget.params).map(([key, value]) => [`data-${key.toLowerCase()}`, value]);
  return vendorScript(settings, widget) + tag("div", { class: className, ...Object.fromEntries(data) }, "");
}

/** A check that runs when its form is sent. `api` is the path from `window` to the vendor's functions. */
export function invisibleHtml(
  settings: Settings,
  widget: Widget,
  driver: { api: string[]; field: string; score?: boolean },
): string {
  const config = JSON.stringify({ ...driver, params: widget.params, wait: settings.submitTimeout * 1000 });
  // Our script comes first, so that it hears the vendor's fail to load.
  const scripts = tag("script", { nonce: widget.nonce }, SUBMIT_SCRIPT) + vendorScript(settings, widget);
  return tag("div", { "data-postern-provider": config }, tag("div", {}, "") + scripts);
}
