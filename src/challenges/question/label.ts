import { loadLanguage } from "../../locales/index.ts";

// By language. A label goes out with every challenge that offers a question, and `Intl` is slow to set up.
const labels = new Map([["en", ""]]);

/** "Answer a question" in the visitor's language. In any but English it adds that generated questions are in English. */
export async function generatedLabel(locale: string): Promise<string> {
  const { tag, text } = await loadLanguage(locale);
  if (!labels.has(tag)) labels.set(tag, ` (${new Intl.DisplayNames(tag, { type: "language" }).of("en")})`);
  return text.question + labels.get(tag);
}
