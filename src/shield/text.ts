import { BoundedMap } from "../core/bounded-map.ts";
import { localeOf } from "../guard/negotiation.ts";
import type { RequestHead } from "../http/client.ts";
import type { Translation } from "../locales/en.ts";
import { loadLanguage } from "../locales/index.ts";
import { kindStrings } from "../locales/kind-strings.ts";
import { ENGLISH, type ShieldStrings } from "./strings.ts";

/** All the text that a page of the shield can need, in one language. */
export interface PageLanguage {
  lang: string;
  dir: "ltr" | "rtl";
  text: Translation & ShieldStrings;
}

const shieldStrings = kindStrings(ENGLISH, () => import("./translations/index.ts"));
/** By the client's locale. */
const loaded = new BoundedMap<string, PageLanguage>(500);

/** The language that is nearest to the client's first. */
export async function languageOf(request: RequestHead): Promise<PageLanguage> {
  const locale = localeOf(request);
  const known = loaded.get(locale);
  if (known) return known;
  const [{ tag: lang, dir, text }, own] = await Promise.all([loadLanguage(locale), shieldStrings(locale)]);
  const language = { lang, dir, text: { ...text, ...own } };
  loaded.set(locale, language);
  return language;
}
