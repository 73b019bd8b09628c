import { loadWording, type Wording } from "../../widget/strings.ts";
import type { Appearance } from "./appearance.ts";
import { addStyles, SCRIPT_URL } from "./page.ts";

/** The server's address, which may have a path behind a proxy. */
const BASE = SCRIPT_URL.replace(/(?:recaptcha|1|turnstile\/v0)\/\w+\.js(?:[?#].*)?$/, "");
const DEADLINE = 15_000;

const appearances = new Map<string, Promise<Appearance | undefined>>();

/** The parameters in the script's own address. */
export const QUERY = new URLSearchParams(SCRIPT_URL && new URL(SCRIPT_URL).search);

/** The widget's `endpoint`. It keeps the query on each of its requests. */
export const endpointFor = (cdata: string | undefined): string =>
  `${BASE}captcha${cdata ? `?cdata=${encodeURIComponent(cdata)}` : ""}`;

/** The widget's text in a language, or in English if the server cannot be reached. */
export const loadText = (lang: string, sitekey: string): Promise<Wording> =>
  loadWording(
    lang,
    new URL(`${BASE}captcha/strings?${new URLSearchParams({ sitekey, locale: lang })}`),
    AbortSignal.timeout(DEADLINE),
  );

async function fetchAppearance(sitekey: string): Promise<Appearance | undefined> {
  const url = `${BASE}embed.json?sitekey=${encodeURIComponent(sitekey)}`;
  try {
    const { appearance } = await (await fetch(url, { signal: AbortSignal.timeout(DEADLINE) })).json();
    addStyles(appearance?.css);
    return appearance;
  } catch {
    appearances.delete(sitekey);
    return undefined;
  }
}

/** Loads the widget and gives the site's appearance, if the server has one. Rejects if the widget cannot be had. */
export async function loadSite(sitekey: string): Promise<Appearance | undefined> {
  if (!appearances.has(sitekey)) appearances.set(sitekey, fetchAppearance(sitekey));
  const appearance = appearances.get(sitekey);
  // A browser remembers a failed import by its address, so a second try needs another.
  const widget = import(`${BASE}captcha/widget.js`).catch(() => import(`${BASE}captcha/widget.js?${Date.now()}`));
  await Promise.race([widget, new Promise((_, reject) => setTimeout(reject, DEADLINE))]);
  return appearance;
}
