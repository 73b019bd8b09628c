import type { OptionChecker } from "../core/options.ts";
import { REASONS, type Reason } from "../core/verdict.ts";

/** A site's own wording: a text per reason, or a function. Whatever it leaves out keeps the built-in text. */
export type Messages = Partial<Record<Reason, string>> | ((reason: Reason, locale: string) => string | undefined);

const ENGLISH: Record<Reason, string> = {
  missing: "Please complete the check.",
  wrong: "That answer was not right. Please try again.",
  expired: "The check has expired. Please try again.",
  spent: "This check was already used. Please try again.",
  invalid: "The check could not be read. Please try again.",
  mismatch: "The check does not belong to this form. Please try again.",
  "too-fast": "That was too quick. Please wait a moment and try again.",
  "low-score": "The check was not passed. Please try again.",
  "rate-limited": "Too many attempts. Please wait and try again.",
  unavailable: "The check is unavailable just now. Please try again shortly.",
  misconfigured: "The check is not set up correctly. Please tell the site's owner.",
};

export function resolveMessages(messages: Messages, check: OptionChecker): (reason: Reason, locale: string) => string {
  if (typeof messages === "function") return (reason, locale) => messages(reason, locale) ?? ENGLISH[reason];
  check.keys(messages, REASONS, "messages");
  for (const [reason, text] of Object.entries(messages)) check.text(`messages.${reason}`, text);
  return (reason) => messages[reason] ?? ENGLISH[reason];
}

/** A visitor's language tag if it is well formed, else `en`. */
export function cleanLocale(locale: unknown): string {
  const wellFormed = typeof locale === "string" && /^[a-z]{2,3}(?:[-_][a-z\d]{1,8}){0,3}$/i.test(locale);
  return wellFormed ? locale.replaceAll("_", "-") : "en";
}
