import { html } from "hono/html";
import { LANGUAGE_TAGS } from "../../../locales/index.ts";
import { CATALOGUE } from "../../sites/catalogue.ts";
import type { Site, SiteInput } from "../../sites/repository.ts";
import { type SiteError, SiteSettings } from "../../sites/settings.ts";
import type { ConsoleContext } from "../context.ts";
import { alert, csrfField, type Field, type Html, input, select, textarea } from "./controls.ts";
import { layout, MODES, sitePage, sitePath } from "./layout.ts";

type Name = keyof SiteSettings | "name" | "hostnames";
type Values = Partial<Record<Name, string>>;

export const HOSTNAMES_HINT = "Where the widget may appear, such as example.com, *.example.com";

const LABELS: Record<Name, string> = {
  name: "Name",
  hostnames: "Host names",
  mode: "Activation",
  challenge: "Kind",
  difficulty: "Difficulty",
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
};

const KIND_TITLES = Object.fromEntries(Object.entries(CATALOGUE).map(([kind, { title }]) => [kind, title]));

const CHOICES = {
  difficulty: { easy: "Easy", normal: "Normal", hard: "Hard" },
  underAttack: { no: "No", yes: "Yes: memory-hard work for everybody" },
  onFailure: { refuse: "Refuse the request", flag: "Accept with the lowest score" },
  widget: { inline: "Starts at once", checkbox: "Checkbox", invisible: "Invisible" },
  theme: { auto: "Follow the system", light: "Light", dark: "Dark" },
  size: { normal: "Normal", compact: "Compact" },
} satisfies { [Key in keyof SiteSettings]?: Record<SiteSettings[Key], string> };

function languages(): Record<string, string> {
  const names = new Intl.DisplayNames("en", { type: "language" });
  const named = LANGUAGE_TAGS.map((tag) => [tag, names.of(tag) ?? tag]).sort(([, a], [, b]) => a.localeCompare(b));
  return Object.fromEntries([["", "The page's own"], ...named]);
}

/** What the settings form asks the repository to store. */
export function inputOf(form: Values): SiteInput {
  // Browsers send each line break as two characters, which would count against the limit.
  const settings = { ...form, match: Number(form.match ?? 0), css: form.css?.replaceAll("\r\n", "\n") };
  return { name: form.name ?? "", hostnames: [form.hostnames ?? ""], settings };
}

/** The mistake as a sentence, with the setting under the name that the form gives it. */
export const explain = ({ message }: SiteError): string =>
  `${message.replace(/^\w+/, (word) => (Object.hasOwn(LABELS, word) ? LABELS[word as Name] : word))}.`;

function sections(values: Values): Html {
  const about = (name: Name, more?: Partial<Field>): Field => ({
    name,
    label: LABELS[name],
    value: values[name],
    ...more,
  });
  const choice = (name: keyof typeof CHOICES, hint?: string): Html => select(about(name, { hint }), CHOICES[name]);
  const selector = html`class="code" spellcheck="false" data-selector`;
  const tags = Object.fromEntries(SiteSettings.entries.containerTag.wrapped.options.map((tag) => [tag, tag]));
  const modes = Object.entries(MODES).map(
    ([mode, { title, about }]) => html`<label><input type="radio" name="mode" value="${mode}"
      ${mode === values.mode && "checked"}><b>${title}</b><span class="hint">${about}</span></label>`,
  );
  return html`<section class="card"><h2>Site</h2>
    <fieldset class="modes"><legend>${LABELS.mode}</legend>${modes}</fieldset>
    <div class="pair">
      ${input(about("name", { attributes: html`required autocomplete="off"` }))}
      ${input(about("hostnames", { hint: HOSTNAMES_HINT, attributes: html`required` }))}
    </div>
  </section>
  <section class="card"><h2>Challenge</h2>
    <div class="pair">
      ${select(about("challenge", { hint: "Automatic works unseen, and shows a puzzle when in doubt." }), KIND_TITLES)}
      ${choice("difficulty")}
    </div>
    ${choice("underAttack", "For the automatic kind. Visitors wait a few seconds, and those without scripts cannot pass.")}
    ${choice("onFailure", "If you accept, your server must read the score and hold such posts for review.")}
  </section>
  <section class="card"><h2>Appearance</h2>
    <div class="pair">
      ${choice("widget")} ${choice("theme")} ${choice("size")} ${select(about("language"), languages())}
    </div>
    ${textarea(about("css", { hint: "For example: postern-captcha { --postern-accent: teal }", attributes: html`class="code" rows="4"` }))}
  </section>
  <section class="card"><h2>Placement</h2>
    <p class="hint">For forms that you cannot edit. Without a form selector, widgets appear only where your markup has them.</p>
    <div class="pair">
      ${input(about("formSelector", { hint: "For example: #commentform", attributes: selector }))}
      ${input(about("submitSelector", { hint: "The widget goes before it. Default: the submit button.", attributes: selector }))}
      ${select(about("containerTag"), tags)}
      ${input(about("containerClass", { attributes: html`class="code" spellcheck="false"` }))}
      ${input(about("match", { hint: "Counted from 1, or 0 for all that match.", attributes: html`type="number" min="0" max="1000"` }))}
    </div>
  </section>`;
}

/** With a `problem`, the form holds what was sent rather than what is stored. */
export function settingsPage(c: ConsoleContext, site: Site, problem?: string): Html {
  const path = sitePath(site);
  const { name, hostnames, settings } = site;
  const stored = { ...settings, name, hostnames: hostnames.join(", "), match: String(settings.match) };
  const content = html`<div class="columns">
    <form class="stack" id="settings" method="post" action="${path}" autocomplete="off">
      ${alert(problem)} ${csrfField(c)} ${sections(problem ? c.var.form : stored)}
      <div class="save"><button class="primary">Save changes</button><span class="hint" id="unsaved" role="status"></span></div>
    </form>
    <section class="card preview"><h2>Live preview</h2>
      <iframe id="preview" title="Sample comment form" src="${path}/preview"></iframe>
      <p class="hint">Appearance shows as you change it; kind and difficulty once saved. The challenge is real, and counts
        in this site's activity.</p>
    </section>
  </div>
  <section class="card"><h2>Start over</h2>
    <details><summary>Restore defaults</summary>
      <form class="stack" method="post" action="${path}/defaults">${csrfField(c)}
        <p>This resets challenge, appearance, CSS and placement. The name, host names, activation, “Under attack” and keys stay.</p>
        <div><button class="danger">Restore defaults</button></div>
      </form>
    </details>
    <p><a class="danger" href="${path}/remove">Remove this site…</a></p>
  </section>`;
  return sitePage(c, site, "Settings", content);
}

export function removePage(c: ConsoleContext, site: Site): Html {
  const form = html`<form class="card" method="post" action="${sitePath(site)}/remove">${csrfField(c)}
    <h1>Remove “${site.name}”?</h1>
    <p>Its keys stop working at once, and forms that use them will refuse everybody. This cannot be undone.</p>
    <div class="title"><button class="danger">Remove site</button><a href="${sitePath(site)}">Keep it</a></div>
  </form>`;
  return layout(c, "Remove site", form, "narrow");
}
