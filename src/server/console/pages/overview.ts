import { html } from "hono/html";
import type { Site } from "../../sites/site.ts";
import type { Activity } from "../activity.ts";
import type { ConsoleContext } from "../context.ts";
import { DATABASE_ADVICE, STORE_ADVICE } from "../health.ts";
import { activitySection } from "./charts.ts";
import { alert, csrfField, type Html, input } from "./controls.ts";
import { unverifiedNotice } from "./install.ts";
import { badge, layout, MODES, modeBadge, sitePath } from "./layout.ts";
import { HOSTNAMES_HINT } from "./settings.ts";

interface Overview {
  reachable: { store: boolean; database: boolean };
  sites: Site[];
  activity: Activity;
  /** The warning for a site whose passes nothing verifies. */
  warningFor: (site: Site) => string | undefined;
  /** Why the new site was refused. */
  problem?: string;
}

function siteRow(site: Site): Html {
  const { mode } = site.settings;
  return html`<li><div><a href="${sitePath(site)}">${site.name}</a>
    <p class="hint">${site.hostnames.slice(0, 4).join(", ")}${site.hostnames.length > 4 && ", …"}</p>
    ${site.declared && html`<p class="hint">Declared in the configuration file.</p>`}
    ${mode !== "on" && html`<p class="hint">${MODES[mode].about} Switch it on to protect its forms.</p>`}
    </div>${modeBadge(site)}</li>`;
}

const part = (name: string, ok: boolean): Html =>
  badge(ok ? "good" : "bad", `${name} ${ok ? "reachable" : "unreachable"}`);

export function overviewPage(c: ConsoleContext, { reachable, sites, activity, warningFor, problem }: Overview): Html {
  const { name, hostnames } = problem ? c.var.form : ({} as ConsoleContext["var"]["form"]);
  const empty = html`<p class="empty">No sites yet. Add one to get its keys.</p>`;
  const content = html`<div class="title"><h1>Overview</h1>
    <p class="parts">${part("Store", reachable.store)} ${part("Database", reachable.database)}</p></div>
  ${!reachable.store && html`<p class="notice bad">${STORE_ADVICE}</p>`}
  ${!reachable.database && html`<p class="notice bad">${DATABASE_ADVICE}</p>`}
  ${sites.map((site) => unverifiedNotice(site, warningFor(site)))}
  <div class="columns even">
    <section class="card"><h2>Sites</h2>
      ${sites.length > 0 ? html`<ul class="sites">${sites.map(siteRow)}</ul>` : empty}
    </section>
    <form class="card" method="post" action="/console/sites"><h2>Add a site</h2>
      ${alert(problem)} ${csrfField(c)}
      ${input({ name: "name", label: "Name", value: name, attributes: html`required autocomplete="off"` })}
      ${input({ name: "hostnames", label: "Host names", value: hostnames, hint: HOSTNAMES_HINT, attributes: html`required` })}
      <button class="primary">Add site</button>
    </form>
  </div>
  ${activitySection("Activity of all sites", "/console", activity)}`;
  return layout(c, "Overview", content);
}
