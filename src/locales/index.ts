import { SERVER, type Translation, WIDGET } from "./en.ts";

/** A language that Postern speaks. */
interface Language {
  tag: string;
  dir: "ltr" | "rtl";
  text: Translation;
}

// Literal imports, so that bundlers find them.
const LOADERS: Record<string, () => Promise<{ default: Partial<Translation> }>> = {
  ar: () => import("./translations/ar.ts"),
  bg: () => import("./translations/bg.ts"),
  bn: () => import("./translations/bn.ts"),
  cs: () => import("./translations/cs.ts"),
  da: () => import("./translations/da.ts"),
  de: () => import("./translations/de.ts"),
  el: () => import("./translations/el.ts"),
  es: () => import("./translations/es.ts"),
  fa: () => import("./translations/fa.ts"),
  fi: () => import("./translations/fi.ts"),
  fr: () => import("./translations/fr.ts"),
  he: () => import("./translations/he.ts"),
  hi: () => import("./translations/hi.ts"),
  hu: () => import("./translations/hu.ts"),
  id: () => import("./translations/id.ts"),
  it: () => import("./translations/it.ts"),
  ja: () => import("./translations/ja.ts"),
  ko: () => import("./translations/ko.ts"),
  nb: () => import("./translations/nb.ts"),
  nl: () => import("./translations/nl.ts"),
  pl: () => import("./translations/pl.ts"),
  pt: () => import("./translations/pt.ts"),
  ro: () => import("./translations/ro.ts"),
  ru: () => import("./translations/ru.ts"),
  sv: () => import("./translations/sv.ts"),
  th: () => import("./translations/th.ts"),
  tr: () => import("./translations/tr.ts"),
  uk: () => import("./translations/uk.ts"),
  ur: () => import("./translations/ur.ts"),
  vi: () => import("./translations/vi.ts"),
  zh: () => import("./translations/zh.ts"),
  "zh-hant": () => import("./translations/zh-hant.ts"),
};

const ENGLISH: Language = { tag: "en", dir: "ltr", text: { ...WIDGET, ...SERVER } };
const RIGHT_TO_LEFT = ["ar", "fa", "he", "ur"];
const ALIASES: Record<string, string> = { no: "nb", nn: "nb", iw: "he", in: "id" };

export const LANGUAGE_TAGS: readonly string[] = ["en", ...Object.keys(LOADERS)];

export const isLanguageTag = (text: string): boolean => /^[a-z]{2,3}(?:[-_][a-z\d]{1,8}){0,3}$/i.test(text);

/** A visitor's language tag if it is well formed, else `en`. */
export function cleanLocale(locale: unknown): string {
  return typeof locale === "string" && isLanguageTag(locale) ? locale.replaceAll("_", "-") : "en";
}

/** The tag of the language that is nearest to a locale; `en` if there is none. */
export function nearestLanguage(locale: unknown): string {
  const clean = cleanLocale(locale).toLowerCase();
  const [base] = clean.split("-");
  const tag = /^zh-(?:hant|tw|hk|mo)\b/.test(clean) ? "zh-hant" : (ALIASES[base] ?? base);
  return Object.hasOwn(LOADERS, tag) ? tag : "en";
}

const loaded: Record<string, Language> = { en: ENGLISH };

/** The nearest language to a locale, loaded on first use. Any text that its translation lacks is English. */
export async function loadLanguage(locale: unknown): Promise<Language> {
  const tag = nearestLanguage(locale);
  loaded[tag] ??= {
    tag,
    dir: RIGHT_TO_LEFT.includes(tag) ? "rtl" : "ltr",
    text: { ...ENGLISH.text, ...(await LOADERS[tag]()).default },
  };
  return loaded[tag];
}

const PROMPT_KEYS = new Map(
  Object.entries(SERVER).flatMap(([key, text]) => (key.endsWith("Prompt") ? [[text, key as keyof Translation]] : [])),
);

/** Translates a built-in prompt. Any other is left as it is. */
export async function translatePrompt(prompt: string, locale: string): Promise<string> {
  const key = PROMPT_KEYS.get(prompt);
  return key ? (await loadLanguage(locale)).text[key] : prompt;
}
