import * as v from "valibot";
import { LANGUAGE_TAGS } from "../../locales/index.ts";
import { SITE_KINDS } from "./catalogue.ts";

export { SITE_KINDS };

const oneOf = <const Values extends readonly [string, ...string[]]>(values: Values) =>
  v.optional(v.picklist(values, `must be one of: ${values.join(", ")}`), values[0]);

const text = (max: number) =>
  v.optional(v.pipe(v.string("must be text"), v.trim(), v.maxLength(max, `must be at most ${max} characters`)), "");

/** Everything about a site that has a default. Stored as JSON: add fields with defaults, never change one. */
export const SiteSettings = v.object({
  /** `observe` and `off` let everybody in; the first still challenges them and counts the true verdicts. */
  mode: oneOf(["on", "observe", "off"]),
  challenge: oneOf(SITE_KINDS),
  difficulty: oneOf(["normal", "easy", "hard"]),
  /** With the kind `auto`, gives everybody memory-hard work. */
  underAttack: oneOf(["no", "yes"]),
  /** `flag` answers siteverify with success and the lowest score, so that the site can hold the post. */
  onFailure: oneOf(["refuse", "flag"]),
  widget: oneOf(["inline", "checkbox", "invisible"]),
  theme: oneOf(["auto", "light", "dark"]),
  size: oneOf(["normal", "compact"]),
  /** Empty for the page's own. */
  language: v.optional(v.picklist(["", ...LANGUAGE_TAGS], "must be one of the widget's languages"), ""),
  /** A CSS selector for forms to place the widget into. Empty for none. */
  formSelector: text(500),
  submitSelector: text(500),
  /** Which matching form, counted from 1; 0 for all. */
  match: v.optional(
    v.pipe(
      v.number("must be a number"),
      v.check((value) => Number.isInteger(value) && value >= 0 && value <= 1000, "must be from 0 to 1000"),
    ),
    0,
  ),
  containerTag: oneOf(["div", "p", "span", "section", "aside", "footer", "fieldset", "li", "dd", "td"]),
  containerClass: text(200),
  /** A style sheet for the pages that show the widget. */
  css: text(10_000),
});

export type SiteSettings = v.InferOutput<typeof SiteSettings>;

/** A mistake in what an operator gave for a site. The message can be shown to them. */
export class SiteError extends Error {
  override readonly name = "SiteError";
}

/** Fills in defaults, or throws a SiteError that names the setting. */
export function readSettings(given: unknown): SiteSettings {
  const { success, output, issues } = v.safeParse(SiteSettings, given);
  if (success) return output;
  throw new SiteError(`${v.getDotPath(issues[0]) ?? "settings"} ${issues[0].message}`);
}
