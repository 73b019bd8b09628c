import { localeOf } from "../guard/negotiation.ts";
import type { RequestHead } from "../http/client.ts";
import type { Translation } from "../locales/en.ts";
import { loadLanguage, nearestLanguage } from "../locales/index.ts";
import { kindStrings } from "../locales/kind-strings.ts";
import { ENGLISH, type ShieldStrings } from "./strings.ts";

/** All the text that a page of the shield can need, in one language. */
export interface PageLanguage {
  lang: string;
  dir: "ltr" | "rtl";
  text: Translation & ShieldStrings;
}

const shieldStrings = kindStrings(ENGLISH, () => import("./translations/index.ts"));
const loaded = new Map<string, PageLanguage>();

/** The language that is nearest to the client's first. */
export async function languageOf(request: RequestHead): Promise<PageLanguage> {
  const lang = nearestLanguage(localeOf(request));
  const known = loaded.get(lang);
  if (known) return known;
  const [{ dir, text }, own] = await Promise.all([loadLanguage(lang), shieldStrings(lang)]);
  const language = { lang, dir, text: { ...text, ...own } };
  loaded.set(lang, language);
  return language;
}
