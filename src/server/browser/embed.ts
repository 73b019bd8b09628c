// What the server serves as embed.js: the widget, with one site's appearance. It runs as a classic or a module script.
import { holdEarlySubmits } from "../../widget/early-submit.ts";
import { place } from "../../widget/place.ts";
import type { Appearance } from "./appearance.ts";
import { addStyles, SCRIPT_URL, whenParsed } from "./page.ts";

/** The route wraps the script in a function with this parameter. An unknown site has no appearance. */
declare const SITE: { sitekey: string; appearance?: Appearance };

const { sitekey, appearance } = SITE;
const endpoint = SCRIPT_URL && new URL("captcha", SCRIPT_URL).href;
const defaults = {
  theme: appearance?.theme,
  size: appearance?.size,
  mode: appearance?.widget,
  lang: appearance?.language,
  sitekey,
  endpoint,
};

function adoptWidgets(): void {
  for (const widget of document.querySelectorAll("postern-captcha:not([manual])")) {
    if ((widget.getAttribute("sitekey") || sitekey) !== sitekey) continue;
    for (const [name, value] of Object.entries(defaults)) {
      if (value && !widget.getAttribute(name)) widget.setAttribute(name, value);
    }
  }
}

function isSelector(selector: string): boolean {
  try {
    document.createDocumentFragment().querySelector(selector);
    return true;
  } catch {
    console.warn(`Postern: the site's setting ${JSON.stringify(selector)} is not a CSS selector`);
    return false;
  }
}

function placeWidgets({ formSelector, submitSelector, match, containerTag, containerClass }: Appearance): void {
  if (!formSelector || !isSelector(formSelector)) return;
  place({
    form: formSelector,
    submit: submitSelector && isSelector(submitSelector) ? submitSelector : undefined,
    match,
    tag: containerTag,
    class: containerClass || undefined,
    attributes: Object.fromEntries(Object.entries(defaults).filter(([, value]) => value)),
  });
}

holdEarlySubmits();
adoptWidgets();
// A script that morphs the page removes these attributes, since its fresh markup lacks them.
const attributeFilter = Object.keys(defaults);
new MutationObserver(adoptWidgets).observe(document, { childList: true, subtree: true, attributeFilter });
addStyles(appearance?.css);
// A form that is still being parsed may lack its button, or a widget of its own.
if (appearance) whenParsed(() => placeWidgets(appearance));
else console.warn("Postern: embed.js was given a site key that the server does not know");
import(`${endpoint || "./captcha"}/widget.js`);
