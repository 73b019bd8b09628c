import { html } from "hono/html";
import { ALTERNATIVE_KINDS, CATALOGUE, PICTURE_STYLES, SITE_KINDS, type SiteKind } from "../../sites/catalogue.ts";
import { MAX_RANGES, MAX_TRAFFIC } from "../../sites/settings.ts";
import { ALTERNATIVE_FIELDS, LABELS, type Label, type Values } from "../site-forms.ts";
import { type Field, type Html, input, select, textarea } from "./controls.ts";

const titlesOf = (kinds: readonly SiteKind[]): Record<string, string> =>
  Object.fromEntries(kinds.map((kind) => [kind, CATALOGUE[kind].title]));

export const KIND_TITLES = titlesOf(SITE_KINDS);
export const DIFFICULTY_TITLES = { easy: "Easy", normal: "Normal", hard: "Hard" };
export const UNDER_ATTACK_HINT = "Visitors wait a few seconds, and those without scripts cannot pass.";

/** A setting's control, with its label and its value. */
export const fieldOf = (values: Values, name: Label, more?: Partial<Field>): Field => ({
  name,
  label: LABELS[name],
  value: values[name],
  ...more,
});

export function alternativeFields(values: Values): Html {
  const choices = { "": "Not set", ...titlesOf(ALTERNATIVE_KINDS) };
  const selects = ALTERNATIVE_FIELDS.map((name, index) =>
    select({ name, label: `Alternative ${index + 1}`, value: values[name] }, choices),
  );
  return html`<div class="field" role="group" aria-label="${LABELS.alternatives}" aria-describedby="alternatives-hint">
    <div class="pair">${selects}</div>
    <p class="hint" id="alternatives-hint">What a visitor can switch to; for Automatic, its puzzles. If none is set, every
      picture offers the spoken code. If you set any, include one that needs no sight.</p>
  </div>`;
}

/** Each choice shows a picture that is drawn as a visitor's would be. */
export function pictureStyleField({ pictureStyle, difficulty }: Values): Html {
  const level = difficulty && Object.hasOwn(DIFFICULTY_TITLES, difficulty) ? difficulty : "normal";
  const choices = Object.entries(PICTURE_STYLES).map(
    ([style, title]) => html`<label><input type="radio" name="pictureStyle" value="${style}"
      ${style === pictureStyle && "checked"}><b>${title}</b>
      <img src="/console/picture?style=${style}&amp;difficulty=${level}" alt="" width="200" height="60"></label>`,
  );
  return html`<div class="field">
    <fieldset class="modes styles" aria-describedby="pictureStyle-hint"><legend>${LABELS.pictureStyle}</legend>${choices}</fieldset>
    <p class="hint" id="pictureStyle-hint">For text and sums in a picture. A program reads the others more easily than Warped.</p>
  </div>`;
}

export function autoSection(values: Values): Html {
  const ranges = html`class="code" rows="3"`;
  const budget = html`type="number" min="0" max="${MAX_TRAFFIC}" placeholder="Learnt from traffic"`;
  const attack = { no: "No", yes: "Yes: memory-hard work for everybody" };
  return html`<section class="card"><h2>The automatic kind</h2>
    <div class="pair">
      ${select(fieldOf(values, "underAttack", { hint: UNDER_ATTACK_HINT }), attack)}
      ${input(fieldOf(values, "traffic", { hint: "Cheap passes a minute. Beyond it, the work is memory-hard.", attributes: budget }))}
      ${textarea(fieldOf(values, "trusted", { hint: "They get the lightest work, outside the budget.", attributes: ranges }))}
      ${textarea(fieldOf(values, "costly", { hint: "They always get memory-hard work.", attributes: ranges }))}
    </div>
    <p class="hint">Give up to ${MAX_RANGES} addresses or ranges each, such as 192.0.2.0/24, one on a line.</p>
  </section>`;
}
