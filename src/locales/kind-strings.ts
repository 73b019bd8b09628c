import { nearestLanguage } from "./index.ts";

/** A kind's text by language tag. Whatever is missing stays English. */
export type Translations<Text> = Readonly<Record<string, Partial<Text>>>;

/**
 * Lets a kind keep its text in its own folder. Gives a function from a visitor's locale to the text in the nearest
 * language. `load` is not called until somebody asks for a language other than English.
 */
export function kindStrings<Text extends Record<string, string>>(
  english: Text,
  load: () => Promise<{ default: Translations<Text> }>,
): (locale: string) => Promise<Text> {
  return async (locale) => {
    const tag = nearestLanguage(locale);
    return tag === "en" ? english : { ...english, ...(await load()).default[tag] };
  };
}
