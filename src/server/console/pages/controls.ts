import { html } from "hono/html";
import type { ConsoleContext } from "../context.ts";

/** Escaped markup. */
export type Html = ReturnType<typeof html>;

/** A labelled control. `attributes` is further markup for its tag. */
export interface Field {
  name: string;
  label: string;
  value?: string;
  hint?: string;
  attributes?: Html;
}

function field({ name, label, hint, attributes }: Field, control: (shared: Html) => Html): Html {
  const described = hint && html`aria-describedby="${name}-hint"`;
  return html`<div class="field"><label for="${name}">${label}</label>
    ${control(html`id="${name}" name="${name}" ${described} ${attributes}`)}
    ${hint && html`<p class="hint" id="${name}-hint">${hint}</p>`}</div>`;
}

export const input = (given: Field): Html => field(given, (shared) => html`<input ${shared} value="${given.value}">`);

// A parser drops the first line break in a textarea.
export const textarea = (given: Field): Html =>
  field(given, (shared) => html`<textarea ${shared} spellcheck="false">\n${given.value}</textarea>`);

/** `choices` gives the label of each value. */
export function select(given: Field, choices: Record<string, string>): Html {
  const options = Object.entries(choices).map(
    ([value, label]) => html`<option value="${value}" ${value === given.value && "selected"}>${label}</option>`,
  );
  return field(given, (shared) => html`<select ${shared}>${options}</select>`);
}

export const csrfField = (c: ConsoleContext): Html => html`<input type="hidden" name="csrf" value="${c.var.csrf}">`;

/** A form's main button, which stays in view. The script fills the note beside it. */
export const saveBar = (text: string): Html =>
  html`<div class="save"><button class="primary">${text}</button><span class="hint" id="unsaved" role="status"></span></div>`;

/** Why a form was refused. It takes the focus, which also scrolls it into view. */
export const alert = (problem: string | undefined): Html =>
  html`${problem && html`<p class="notice bad" role="alert" tabindex="-1" autofocus>${problem}</p>`}`;

/** Text with a button that copies it. */
export const copyable = (id: string, label: string, text: string): Html =>
  html`<div class="copyable"><div><span id="${id}-label">${label}</span>
    <button type="button" data-copy="${id}" aria-label="Copy ${label}">Copy</button></div>
    <pre id="${id}" ${text.includes("\n") && html`tabindex="0" role="region" aria-labelledby="${id}-label"`}>${text}</pre></div>`;
