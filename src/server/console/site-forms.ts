import {
  type ActionPolicy,
  MAX_ALTERNATIVES,
  SiteError,
  type SiteSettings,
  splitList,
  typedNumber,
} from "../sites/settings.ts";
import type { Site, SiteInput } from "../sites/site.ts";

/** A form's fields, as they are shown and as they are sent. */
export type Values = Record<string, string | undefined>;

export const LABELS = {
  name: "Name",
  hostnames: "Host names",
  mode: "Activation",
  challenge: "Kind",
  alternatives: "Alternatives",
  difficulty: "Difficulty",
  pictureStyle: "Picture style",
  questionLanguage: "Language of the questions",
  encoding: "Encoding",
  actions: "Actions",
  ttl: "Time limit",
  traffic: "Budget",
  trusted: "Trusted ranges",
  costly: "Costly ranges",
  underAttack: "Under attack",
  onFailure: "When a visitor fails",
  widget: "Widget mode",
  theme: "Theme",
  size: "Size",
  language: "Language",
  formSelector: "Form selector",
  submitSelector: "Button selector",
  match: "Which form",
  containerTag: "Container tag",
  containerClass: "Container class",
  css: "CSS",
} satisfies Record<keyof SiteSettings | keyof ActionPolicy | "hostnames" | "encoding", string>;

export type Label = keyof typeof LABELS;

/** The operator's mistake as a sentence, with a setting under its label. Any other error is thrown on. */
export function mistake(error: unknown): string {
  if (!(error instanceof SiteError)) throw error;
  const labelOf = (word: string): string => (Object.hasOwn(LABELS, word) ? LABELS[word as Label] : word);
  return `${error.message.replace(/^\w+(?= (?:must|need|of) )/, labelOf)}.`;
}

/** The names of the fields that hold a policy's alternatives, in order. */
export const ALTERNATIVE_FIELDS = Array.from({ length: MAX_ALTERNATIVES }, (_, index) => `alternative${index + 1}`);

const alternativeValues = (kinds: readonly string[]): Values =>
  Object.fromEntries(ALTERNATIVE_FIELDS.map((field, index) => [field, kinds[index]]));

const alternativesOf = (form: Values): string[] => ALTERNATIVE_FIELDS.flatMap((field) => form[field] || []);

/** The settings form of a site as it is stored. */
export function siteValues({ name, hostnames, settings }: Site): Values {
  const { alternatives, actions: _, trusted, costly, traffic, match, ...texts } = settings;
  return {
    ...texts,
    ...alternativeValues(alternatives),
    name,
    hostnames: hostnames.join(", "),
    trusted: trusted.join("\n"),
    costly: costly.join("\n"),
    traffic: String(traffic || ""),
    match: String(match),
  };
}

/** What the settings form asks the repository to store. What other tabs edit stays as it is. */
export function siteInput(form: Values, { settings: { actions, questionLanguage } }: Site): SiteInput {
  const settings = {
    ...form,
    actions,
    questionLanguage,
    alternatives: alternativesOf(form),
    trusted: splitList([form.trusted ?? ""]),
    costly: splitList([form.costly ?? ""]),
    traffic: typedNumber(form.traffic),
    match: typedNumber(form.match),
    // Browsers send each line break as two characters, which would count against the limit.
    css: form.css?.replaceAll("\r\n", "\n"),
  };
  return { name: form.name ?? "", hostnames: [form.hostnames ?? ""], settings };
}

/** The form of an action as it is stored. `editing` keeps its name in case the form changes that. */
export const actionValues = ({ alternatives, ttl, ...texts }: ActionPolicy): Values => ({
  ...texts,
  ...alternativeValues(alternatives),
  ttl: String(ttl || ""),
  editing: texts.name,
});

/** The unchecked action that a form describes. */
export const actionInput = (form: Values): object => ({
  ...form,
  name: form.name ?? "",
  alternatives: alternativesOf(form),
  ttl: typedNumber(form.ttl),
});
