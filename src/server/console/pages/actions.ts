import { html } from "hono/html";
import { type ActionPolicy, MAX_TTL } from "../../sites/settings.ts";
import type { Site } from "../../sites/site.ts";
import type { ConsoleContext } from "../context.ts";
import type { Values } from "../site-forms.ts";
import { alert, csrfField, type Html, input, select } from "./controls.ts";
import { declaredNotice, sitePage, sitePath } from "./layout.ts";
import { alternativeFields, DIFFICULTY_TITLES, fieldOf, KIND_TITLES } from "./policy-fields.ts";

const INHERITED = { "": "As for the site" };

function summaryOf({ challenge, alternatives, difficulty, ttl }: ActionPolicy): string {
  const kinds = challenge
    ? [challenge, ...alternatives].map((kind) => KIND_TITLES[kind]).join(", ")
    : "The site's kind";
  return [kinds, difficulty && DIFFICULTY_TITLES[difficulty], ttl && `${ttl} seconds`].filter(Boolean).join(" · ");
}

function actionRow(c: ConsoleContext, site: Site, action: ActionPolicy): Html {
  const { name } = action;
  const path = `${sitePath(site)}/actions`;
  const controls = html`<form class="row-controls" method="post" action="${path}/remove">${csrfField(c)}
    <a href="${path}?edit=${encodeURIComponent(name)}#action" aria-label="Edit ${name}">Edit</a>
    <button class="danger" name="remove" value="${name}" aria-label="Remove ${name}">Remove</button>
  </form>`;
  return html`<li><div><b>${name}</b><p class="hint">${summaryOf(action)}</p></div>${!site.declared && controls}</li>`;
}

function actionForm(c: ConsoleContext, site: Site, values: Values, problem: string | undefined): Html {
  const path = `${sitePath(site)}/actions`;
  const { editing } = values;
  const seconds = html`type="number" min="0" max="${MAX_TTL}" placeholder="As for the server"`;
  return html`<form class="card" id="action" method="post" action="${path}" autocomplete="off">
    <h2>${editing ? `Edit “${editing}”` : "Add an action"}</h2>
    ${alert(problem)} ${csrfField(c)} <input type="hidden" name="editing" value="${editing}">
    <div class="pair">
      ${input(fieldOf(values, "name", { hint: "Exactly as the page gives it, such as login.", attributes: html`required` }))}
      ${input(fieldOf(values, "ttl", { hint: "Seconds that a challenge lives, and then its pass.", attributes: seconds }))}
      ${select(fieldOf(values, "challenge"), { ...INHERITED, ...KIND_TITLES })}
      ${select(fieldOf(values, "difficulty"), { ...INHERITED, ...DIFFICULTY_TITLES })}
    </div>
    ${alternativeFields(values)}
    <div class="title"><button class="primary">${editing ? "Save action" : "Add action"}</button>
      ${editing && html`<a href="${path}">Cancel</a>`}</div>
  </form>`;
}

/** `values` fills the form: an action to edit, or with a `problem` what was sent. */
export function actionsPage(c: ConsoleContext, site: Site, values: Values, problem?: string): Html {
  const rows = site.settings.actions.map((action) => actionRow(c, site, action));
  const list = html`<section class="card"><h2>Actions</h2>
    <p class="hint">A widget names its action, as in <code>action="login"</code>. An action that is not listed here gets
      the site's own settings.</p>
    ${rows.length > 0 ? html`<ul class="sites">${rows}</ul>` : html`<p class="empty">No action has a policy of its own.</p>`}
    <p class="notice warn"><b>Your server must check the action.</b> A bot can ask for any action, and takes the
      easiest. Send <code>expected_action</code> when you verify, as the code on the Install tab does.</p>
  </section>`;
  const content = site.declared
    ? html`${declaredNotice(site)}${list}`
    : html`<div class="columns wide-right">${list}${actionForm(c, site, values, problem)}</div>`;
  return sitePage(c, site, "Actions", content);
}
