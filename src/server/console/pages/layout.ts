import { html, raw } from "hono/html";
import { LOGO } from "../../brand.ts";
import type { Site } from "../../sites/site.ts";
import type { ConsoleContext } from "../context.ts";
import { csrfField, type Html } from "./controls.ts";

const DONE = new Map([
  ["saved", "The settings are saved."],
  ["questions", "The questions are saved."],
  ["actions", "The actions are saved."],
  ["restored", "The default settings are restored."],
  ["removed", "The site is removed."],
  ["password", "The password is changed, and all other browsers are logged out."],
]);

/** How each activation is shown. */
export const MODES = {
  on: { title: "On", level: "good", about: "Challenges visitors and enforces the verdict." },
  observe: { title: "Observing", level: "warn", about: "Challenges and counts, but lets everybody in." },
  off: { title: "Off", level: "idle", about: "Lets everybody in without a puzzle." },
};

const TABS = {
  Settings: "",
  Questions: "/questions",
  Actions: "/actions",
  Keys: "/keys",
  Install: "/install",
  Activity: "/activity",
};

export const sitePath = (site: Site): string => `/console/sites/${site.key}`;

export const badge = (level: string, text: string): Html => html`<span class="badge ${level}">${text}</span>`;

export const modeBadge = ({ settings: { mode } }: Site): Html => badge(MODES[mode].level, MODES[mode].title);

/** Says why a declared site's page has nothing to save. */
export const declaredNotice = ({ declared }: Site): Html =>
  html`${declared && html`<p class="notice idle">This site is declared in the configuration file. Change it there, and restart the server.</p>`}`;

export const link = (href: string, text: string, current: boolean): Html =>
  html`<a href="${href}" ${current && html`aria-current="page"`}>${text}</a>`;

/** A whole page. Only a visit with a session gets the navigation and the script. */
export function layout(c: ConsoleContext, title: string, content: Html, width: "wide" | "narrow" = "wide"): Html {
  const done = c.var.session && DONE.get(c.req.query("done") ?? "");
  const navigation = html`<nav aria-label="Console">
    ${link("/console", "Overview", c.req.path === "/console")}
    ${link("/console/account", "Account", c.req.path === "/console/account")}
    <form method="post" action="/console/logout">${csrfField(c)}<button>Log out</button></form>
  </nav>`;
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Postern</title>
<link rel="stylesheet" href="/console/console.css">
${c.var.session && html`<script type="module" src="/console/console.js"></script>`}
<header class="top"><a class="brand" href="/console">${raw(LOGO)}Postern</a>${c.var.session && navigation}</header>
<main class="${width}">
  ${done && html`<p class="notice good" role="status">${done}</p>`}
  ${content}
  <p class="unseen" id="announcer" aria-live="polite"></p>
</main>
</html>`;
}

/** One of a site's tabs. */
export function sitePage(c: ConsoleContext, site: Site, tab: keyof typeof TABS, content: Html): Html {
  const tabs = Object.entries(TABS).map(([name, path]) => link(sitePath(site) + path, name, name === tab));
  const heading = html`<div class="title"><h1>${site.name}</h1>${modeBadge(site)}</div>
    <nav class="tabs" aria-label="Site">${tabs}</nav>`;
  return layout(c, `${tab} · ${site.name}`, html`${heading}${content}`);
}

/** A reply that says what went wrong and what to do. */
export async function problemPage(
  c: ConsoleContext,
  status: 403 | 404 | 413 | 503,
  title: string,
  advice: string,
): Promise<Response> {
  const content = html`<section class="card"><h1>${title}</h1><p>${advice}</p>
    <p><a href="/console">Go to the overview</a></p></section>`;
  return c.html(layout(c, title, content, "narrow"), status);
}
