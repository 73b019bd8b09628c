import * as v from "valibot";
import { isActionName } from "../../core/options.ts";
import { isLanguageTag, LANGUAGE_TAGS } from "../../locales/index.ts";
import { ALTERNATIVE_KINDS, SITE_KINDS, STYLE_NAMES } from "./catalogue.ts";

export { SITE_KINDS };

const oneOf = <const Values extends readonly [string, ...string[]]>(values: Values) =>
  v.optional(v.picklist(values, `must be one of: ${values.join(", ")}`), values[0]);

const text = (max: number) =>
  v.optional(v.pipe(v.string("must be text"), v.trim(), v.maxLength(max, `must be at most ${max} characters`)), "");

const whole = (max: number) =>
  v.optional(
    v.pipe(
      v.number("must be a whole number"),
      v.check((value) => Number.isInteger(value) && value >= 0 && value <= max, `must be from 0 to ${max}`),
    ),
    0,
  );

const list = <Item extends v.GenericSchema>(item: Item, max: number) =>
  v.optional(v.pipe(v.array(item, "must be a list"), v.maxLength(max, `must list at most ${max}`)), []);

/** Empty stands for the site's own value. */
const inherited = <const Values extends readonly string[]>(values: Values) =>
  v.optional(v.picklist(["", ...values], `must be one of: ${values.join(", ")}`), "");

export const MAX_ALTERNATIVES = 4;
export const MAX_RANGES = 200;
const MAX_ACTIONS = 50;
export const MAX_TRAFFIC = 1e9;
export const MAX_TTL = 604_800;

export const DIFFICULTIES = ["normal", "easy", "hard"] as const;

/** The kinds after the first; with `auto`, its puzzles. Empty for the usual ones. */
const alternatives = list(
  v.picklist(ALTERNATIVE_KINDS, `must each be one of: ${ALTERNATIVE_KINDS.join(", ")}`),
  MAX_ALTERNATIVES,
);

const ranges = list(v.string("must be text"), MAX_RANGES);

/** What one action asks instead of the site's own policy. */
const ActionPolicy = v.object({
  name: v.pipe(
    v.string("must be text"),
    v.trim(),
    v.check((name) => isActionName(name), "must be 1 to 100 letters, digits, spaces or any of _ / . : -"),
  ),
  challenge: inherited(SITE_KINDS),
  alternatives,
  difficulty: inherited(DIFFICULTIES),
  /** Seconds; 0 for the server's. */
  ttl: whole(MAX_TTL),
});

export type ActionPolicy = v.InferOutput<typeof ActionPolicy>;

/** Everything about a site that has a default. Stored as JSON: add fields with defaults, never change one. */
export const SiteSettings = v.object({
  /** `observe` and `off` let everybody in; the first still challenges them and counts the true verdicts. */
  mode: oneOf(["on", "observe", "off"]),
  challenge: oneOf(SITE_KINDS),
  alternatives,
  difficulty: oneOf(DIFFICULTIES),
  pictureStyle: oneOf(STYLE_NAMES),
  /** The language of the site's own questions. */
  questionLanguage: v.optional(
    v.pipe(v.string("must be text"), v.trim(), v.check(isLanguageTag, "must be a language tag, such as en or pt-BR")),
    "en",
  ),
  actions: list(ActionPolicy, MAX_ACTIONS),
  /** This and the next two are options of `auto()`. Cheap passes a minute; 0 to learn the budget. */
  traffic: whole(MAX_TRAFFIC),
  trusted: ranges,
  costly: ranges,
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
  match: whole(1000),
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

function parse<Schema extends v.GenericSchema>(schema: Schema, given: unknown): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, given);
  if (success) return output;
  const names = issues[0].path?.map(({ key }) => key).filter((key) => typeof key === "string");
  throw new SiteError(`${names?.at(-1) ?? "settings"} ${issues[0].message}`);
}

/** Fills in defaults, or throws a SiteError that names the setting. */
export const readSettings = (given: unknown): SiteSettings => parse(SiteSettings, given);

/** The same for one action. */
export const readAction = (given: unknown): ActionPolicy => parse(ActionPolicy, given);

/** The items of a list. An entry may hold several, between commas or spaces. */
export const splitList = (given: readonly string[]): string[] =>
  given.flatMap((entry) => entry.split(/[\s,;]+/)).filter(Boolean);

/** The settings that a list of kinds stands for, unchecked. */
export function kindSettings(given: readonly string[]): { challenge: string | undefined; alternatives: string[] } {
  const [challenge, ...alternatives] = splitList(given).map((kind) => kind.toLowerCase());
  return { challenge, alternatives };
}

/** The number that is typed, or NaN. `Number` alone would read `1.000` as 1, and `0x10` as 16. */
export const typedNumber = (text = ""): number => (/^\s*(?:-?\d+\s*)?$/.test(text) ? Number(text) : Number.NaN);
