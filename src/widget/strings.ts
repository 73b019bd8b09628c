import { type Translation, WIDGET } from "../locales/en.ts";
import { call, type Failure } from "./api.ts";

/** The widget's own text, and whichever of the server's the page has replaced. */
export type Strings = typeof WIDGET & Partial<Translation>;

export interface Wording {
  lang: string;
  dir: string;
  strings: Strings;
}

export const ENGLISH: Wording = { lang: "en", dir: "ltr", strings: WIDGET };

/** The server picks the nearest language. English is built in, and stands in if the server cannot be reached. */
export async function loadWording(locale: string, url: URL, signal: AbortSignal): Promise<Wording> {
  if (/^en\b/i.test(locale)) return ENGLISH;
  const reply = await call<Wording>(url, signal, {});
  return "strings" in reply ? { ...reply, strings: { ...WIDGET, ...reply.strings } } : ENGLISH;
}

/** Looks up a key that comes from outside, such as a kind's name. */
export const textOf = (strings: Partial<Strings>, key: string): string | undefined =>
  Object.hasOwn(strings, key) ? strings[key as keyof Strings] : undefined;

export const describe = ({ reason, message }: Failure, strings: Strings, own: Partial<Strings>): string =>
  textOf(own, reason) ?? message ?? textOf(strings, reason) ?? strings.offline;
