import { html } from "hono/html";
import { DEFAULT_OVERLAP } from "../../sites/repository.ts";
import { hashSecret, type Site } from "../../sites/site.ts";
import type { ConsoleContext } from "../context.ts";
import type { KeyTestResult } from "../health.ts";
import { alert, copyable, csrfField, type Html, input, select } from "./controls.ts";
import { sitePage, sitePath } from "./layout.ts";

/** By seconds. */
export const OVERLAPS = { 0: "No longer: it has leaked", 3600: "1 hour", 86400: "1 day", 604800: "7 days" };

/** Changes with each rotation, and tells nothing of the secret. */
export const secretVersion = (site: Site): string => hashSecret(site.secretHash).slice(0, 16);

/** What a form on the page has led to. */
interface Outcome {
  secret?: string;
  problem?: string;
  results?: KeyTestResult[];
}

function report(results: KeyTestResult[]): Html {
  const works = results.every(({ level }) => level !== "bad");
  return html`<div class="notice ${works ? "good" : "bad"}" role="status" tabindex="-1" autofocus>
    <b>${works ? "These keys work." : "The test failed."}</b>
    <ul>${results.map(({ level, text }) => html`<li>${level === "warn" && html`<b>Note:</b> `}${text}</li>`)}</ul></div>`;
}

const oldSecretEnd = ({ declared, oldSecretUntil }: Site): string =>
  declared
    ? "for as long as the configuration file lists it"
    : `until ${new Date(oldSecretUntil).toISOString().slice(0, 16).replace("T", " ")} UTC`;

const DECLARED_ROTATION = html`<section class="card"><h2>Rotate the secret</h2>
  <p>This site's keys come from the configuration file. Give it <code>secret: [new, old]</code> and restart the server.
    Once your back end uses the new secret, take the old one out and restart again.</p>
</section>`;

function rotateForm(c: ConsoleContext, site: Site, problem: string | undefined): Html {
  return html`<form class="card" method="post" action="${sitePath(site)}/rotate"><h2>Rotate the secret</h2>
    <p class="hint">The present secret goes on working while you put the new one in place. Any earlier one stops.</p>
    ${alert(problem)} ${csrfField(c)}
    <input type="hidden" name="version" value="${secretVersion(site)}">
    ${select({ name: "overlap", label: "Keep the present secret for", value: String(DEFAULT_OVERLAP) }, OVERLAPS)}
    <div><button>Rotate secret</button></div>
  </form>`;
}

export function keysPage(c: ConsoleContext, site: Site, { secret, problem, results }: Outcome = {}): Html {
  const path = sitePath(site);
  const fresh = html`<p class="notice warn">Copy the secret now. It is shown this once, and belongs on your server only.</p>
    ${copyable("new-secret", "Secret", secret ?? "")}
    <p>Next, <a href="${path}/install">install the widget</a>.</p>`;
  const kept = html`<p class="hint">The site key is public. Of the secret, only a hash is kept: if you have lost it, rotate it.</p>`;
  const siteKey = results ? c.var.form.siteKey : site.key;
  const pasted = html`required autocomplete="off" spellcheck="false" class="code"`;
  const content = html`<section class="card"><h2>Keys</h2>
    ${copyable("site-key", "Site key", site.key)} ${secret ? fresh : !site.declared && kept}
    ${site.oldSecretUntil > Date.now() && html`<p>The previous secret works ${oldSecretEnd(site)}.</p>`}
  </section>
  <div class="columns even">
    <form class="card" method="post" action="${path}/test"><h2>Test these keys</h2>
      <p class="hint">Paste the pair from your site's configuration. The test does not show in the charts.</p>
      ${results && report(results)} ${csrfField(c)}
      ${input({ name: "siteKey", label: "Site key", value: siteKey, attributes: pasted })}
      ${input({ name: "secret", label: "Secret", attributes: pasted })}
      <div><button class="primary">Test these keys</button></div>
    </form>
    ${site.declared ? DECLARED_ROTATION : rotateForm(c, site, problem)}
  </div>`;
  return sitePage(c, site, "Keys", content);
}
