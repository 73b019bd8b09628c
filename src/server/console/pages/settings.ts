import { html } from "hono/html";
import { LANGUAGE_TAGS } from "../../../locales/index.ts";
import { SiteSettings } from "../../sites/settings.ts";
import type { Site } from "../../sites/site.ts";
import type { ConsoleContext } from "../context.ts";
import { LABELS, type Label, siteValues, type Values } from "../site-forms.ts";
import { alert, csrfField, type Field, type Html, input, saveBar, select, textarea } from "./controls.ts";
import { declaredNotice, layout, MODES, sitePage, sitePath } from "./layout.ts";
import {
  alternativeFields,
  autoSection,
  DIFFICULTY_TITLES,
  fieldOf,
  KIND_TITLES,
  pictureStyleField,
  UNDER_ATTACK_HINT,
} from "./policy-fields.ts";

export const HOSTNAMES_HINT = "Where the widget may appear, such as example.com, *.example.com";

const CHOICES = {
  difficulty: DIFFICULTY_TITLES,
  onFailure: { refuse: "Refuse the request", flag: "Accept with the lowest score" },
  widget: { inline: "Starts at once", checkbox: "Checkbox", invisible: "Invisible" },
  theme: { auto: "Follow the system", light: "Light", dark: "Dark" },
  size: { normal: "Normal", compact: "Compact" },
} satisfies { [Key in keyof SiteSettings]?: Record<SiteSettings[Key] & string, string> };

function languages(): Record<string, string> {
  const names = new Intl.DisplayNames("en", { type: "language" });
  const named = LANGUAGE_TAGS.map((tag) => [tag, names.of(tag) ?? tag]).sort(([, a], [, b]) => a.localeCompare(b));
  return Object.fromEntries([["", "The page's own"], ...named]);
}

function sections(values: Values): Html {
  const about = (name: Label, more?: Partial<Field>): Field => fieldOf(values, name, more);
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
    ${alternativeFields(values)} ${pictureStyleField(values)}
    ${choice("onFailure", "If you accept, your server must read the score and hold such posts for review.")}
  </section>
  ${autoSection(values)}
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

function startOver(c: ConsoleContext, site: Site): Html {
  const path = sitePath(site);
  return html`<section class="card"><h2>Start over</h2>
    <details><summary>Restore defaults</summary>
      <form class="stack" method="post" action="${path}/defaults">${csrfField(c)}
        <p>This resets challenge, appearance, CSS and placement. The name, host names, activation, the automatic kind's
          settings, questions, actions and keys stay.</p>
        <div><button class="danger">Restore defaults</button></div>
      </form>
    </details>
    <p><a class="danger" href="${path}/remove">Remove this site…</a></p>
  </section>`;
}

/** The one setting of a declared site that the console can change. */
function attackSwitch(c: ConsoleContext, site: Site): Html {
  const on = site.settings.underAttack === "yes";
  return html`<form class="card" method="post" action="${sitePath(site)}/attack">${csrfField(c)}
    <h2>${LABELS.underAttack}: ${on ? "yes" : "no"}</h2>
    <p class="hint">With the automatic kind, everybody then gets memory-hard work. ${UNDER_ATTACK_HINT} This switch needs
      no restart.</p>
    <div><button name="underAttack" value="${on ? "no" : "yes"}">${on ? "Switch off" : "Switch on"}</button></div>
  </form>`;
}

/** With a `problem`, the form holds what was sent rather than what is stored. */
export function settingsPage(c: ConsoleContext, site: Site, problem?: string): Html {
  const path = sitePath(site);
  const { declared } = site;
  const fields = sections(problem ? c.var.form : siteValues(site));
  const content = html`${declaredNotice(site)} ${declared && attackSwitch(c, site)}
  <div class="columns">
    <form class="stack" id="settings" method="post" action="${path}" autocomplete="off">
      ${alert(problem)} ${csrfField(c)}
      ${declared ? html`<fieldset class="stack" disabled>${fields}</fieldset>` : html`${fields}${saveBar("Save changes")}`}
    </form>
    <section class="card preview"><h2>Live preview</h2>
      <iframe id="preview" title="Sample comment form" src="${path}/preview"></iframe>
      <p class="hint">Appearance shows as you change it; the challenge's settings once saved. The challenge is real, and
        counts in this site's activity.</p>
    </section>
  </div>
  ${!declared && startOver(c, site)}`;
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
