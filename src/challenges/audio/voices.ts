import { fromBase64Url } from "../../core/base64.ts";
import { decodeAdpcm } from "./adpcm.ts";

/** The languages in which digits can be spoken. */
export type AudioLanguage = "de" | "en" | "es" | "fr" | "it" | "nl" | "pt" | "ru";

/** The recordings of 0 to 9, all equally loud. */
export type Voice = readonly Float32Array[];

// Bundlers follow only literal paths.
const MODULES: Record<AudioLanguage, () => Promise<{ DIGITS: readonly string[] }>> = {
  de: () => import("./data/de.ts"),
  en: () => import("./data/en.ts"),
  es: () => import("./data/es.ts"),
  fr: () => import("./data/fr.ts"),
  it: () => import("./data/it.ts"),
  nl: () => import("./data/nl.ts"),
  pt: () => import("./data/pt.ts"),
  ru: () => import("./data/ru.ts"),
};

export const languages = (): AudioLanguage[] => Object.keys(MODULES) as AudioLanguage[];

/** The language of a tag such as `pt-BR`, if it has a voice. */
export function languageOf(locale: string): AudioLanguage | undefined {
  const primary = locale.split("-")[0].toLowerCase();
  return Object.hasOwn(MODULES, primary) ? (primary as AudioLanguage) : undefined;
}

// Holds voices, not promises, so that an import which failed is tried again.
const loaded = new Map<AudioLanguage, Voice>();

export async function loadVoice(language: AudioLanguage): Promise<Voice> {
  let voice = loaded.get(language);
  if (!voice) {
    const { DIGITS } = await MODULES[language]();
    voice = DIGITS.map((text) => decodeAdpcm(fromBase64Url(text) as Uint8Array));
    loaded.set(language, voice);
  }
  return voice;
}
