import type { OptionChecker } from "../core/options.ts";
import { REASONS, type Reason } from "../core/verdict.ts";
import { loadLanguage } from "../locales/index.ts";

/** A site's own wording: a text per reason, or a function. Whatever it leaves out keeps the built-in text. */
export type Messages = Partial<Record<Reason, string>> | ((reason: Reason, locale: string) => string | undefined);

/** A function that throws, rejects or gives no text leaves the built-in message. Its error goes to `onError`. */
export function resolveMessages(
  messages: Messages,
  onError: (error: unknown) => void,
  check: OptionChecker,
): (reason: Reason, locale: string) => Promise<string> {
  if (typeof messages !== "function") {
    check.keys(messages, REASONS, "messages");
    for (const [reason, text] of Object.entries(messages)) check.text(`messages.${reason}`, text);
  }
  return async (reason, locale) => {
    try {
      const own = typeof messages === "function" ? await messages(reason, locale) : messages[reason];
      if (typeof own === "string") return own;
    } catch (error) {
      onError(error);
    }
    return (await loadLanguage(locale)).text[reason];
  };
}
