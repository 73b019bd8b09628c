import { Hono } from "hono";
import { html } from "hono/html";
import { pressureOf } from "../sites/pressure.ts";
import type { Site } from "../sites/repository.ts";
import { SiteError } from "../sites/settings.ts";
import { readActivity, readUnverified } from "./activity.ts";
import type { ConsoleContext, ConsoleEnv } from "./context.ts";
import { acceptForm, PREVIEW_POLICY } from "./guards.ts";
import { reachability, testKeys, withDeadline } from "./health.ts";
import { budgetSection } from "./pages/budget.ts";
import { activitySection } from "./pages/charts.ts";
import { installPage, unverifiedNotice } from "./pages/install.ts";
import { keysPage, OVERLAPS, secretVersion } from "./pages/keys.ts";
import { sitePage, sitePath } from "./pages/layout.ts";
import { overviewPage } from "./pages/overview.ts";
import { previewPage } from "./pages/preview.ts";
import { explain, inputOf, removePage, settingsPage } from "./pages/settings.ts";

type Reply = Response | Promise<Response>;

const small = acceptForm(32 * 1024);
// Room for the longest CSS, with every character percent-encoded.
const large = acceptForm(128 * 1024);

/** The operator's mistake in words. Any other error is thrown on. */
function mistake(error: unknown): string {
  if (error instanceof SiteError) return explain(error);
  throw error;
}

async function changed(c: ConsoleContext, what: string, site: Site): Promise<void> {
  c.var.services.log("info", `site ${what}`, { site: site.key });
  await c.var.services.sites.refresh();
}

async function overview(c: ConsoleContext, problem?: string): Promise<Response> {
  const { services } = c.var;
  const [reachable, sites, activity, warningFor] = await Promise.all([
    reachability(services),
    services.repository.list(),
    readActivity(services.stats, c.req.query("range")),
    readUnverified(services.stats),
  ]);
  return c.html(overviewPage(c, { reachable, sites, activity, warningFor, problem }), problem ? 400 : 200);
}

/** The overview and each site's pages. The caller requires the session. */
export function siteRoutes(): Hono<ConsoleEnv> {
  const app = new Hono<ConsoleEnv>();

  function on(method: "GET" | "POST", path: string, handle: (c: ConsoleContext, site: Site) => Reply): void {
    const route = `/sites/:key${path}`;
    if (method === "POST") app.post(route, path === "" ? large : small);
    app.on(method, route, async (c, next) => {
      // From the database, because another replica may have changed the site a moment ago.
      const site = (await c.var.services.repository.list()).find(({ key }) => key === c.req.param("key"));
      return site ? handle(c, site) : next();
    });
  }

  app.get("/", (c) => overview(c));

  app.post("/sites", small, async (c) => {
    const { name = "", hostnames = "" } = c.var.form;
    const added = await c.var.services.repository.add({ name, hostnames: [hostnames] }).catch(mistake);
    if (typeof added === "string") return overview(c, added);
    await changed(c, "added", added.site);
    return c.html(keysPage(c, added.site, { secret: added.secret }));
  });

  on("GET", "", (c, site) => c.html(settingsPage(c, site)));
  on("POST", "", async (c, site) => {
    const saved = await c.var.services.repository.update(site.key, inputOf(c.var.form)).catch(mistake);
    if (typeof saved === "string") return c.html(settingsPage(c, site, saved), 400);
    await changed(c, "changed", site);
    return c.redirect(`${sitePath(site)}?done=saved`, 303);
  });
  on("POST", "/defaults", async (c, site) => {
    const { mode, underAttack } = site.settings;
    await c.var.services.repository.update(site.key, { ...site, settings: { mode, underAttack } });
    await changed(c, "changed", site);
    return c.redirect(`${sitePath(site)}?done=restored`, 303);
  });

  on("GET", "/remove", (c, site) => c.html(removePage(c, site)));
  on("POST", "/remove", async (c, site) => {
    await changed(c, "removed", await c.var.services.repository.remove(site.key));
    return c.redirect("/console?done=removed", 303);
  });

  on("GET", "/keys", (c, site) => c.html(keysPage(c, site)));
  on("POST", "/rotate", async (c, site) => {
    const { overlap = "", version } = c.var.form;
    if (!Object.hasOwn(OVERLAPS, overlap)) return c.html(keysPage(c, site, { problem: "Choose an overlap." }), 400);
    // Reloading the page that shows a new secret would rotate again, and cut off the one in use.
    if (version !== secretVersion(site)) {
      return c.html(keysPage(c, site, { problem: "The secret was rotated already, so nothing was changed." }), 409);
    }
    const rotated = await c.var.services.repository.rotate(site.key, Number(overlap));
    await changed(c, "secret rotated", site);
    return c.html(keysPage(c, rotated.site, { secret: rotated.secret }));
  });
  on("POST", "/test", async (c, site) => {
    const { siteKey = "", secret = "" } = c.var.form;
    return c.html(keysPage(c, site, { results: await testKeys(c.var.services, site.key, siteKey, secret) }));
  });

  on("GET", "/install", async (c, site) => {
    const warningFor = await readUnverified(c.var.services.stats);
    return c.html(installPage(c, site, warningFor(site)));
  });
  on("GET", "/activity", async (c, site) => {
    const { stats, sites } = c.var.services;
    const entry = await sites.byKey(site.key);
    // The overview says so if the store is down, and the counts below do not need it.
    const pressure = entry && (await withDeadline(pressureOf(entry.built)).catch(() => undefined));
    const activity = await readActivity(stats, c.req.query("range"), site.key);
    const warningFor = await readUnverified(stats);
    const content = html`${unverifiedNotice(site, warningFor(site))} ${pressure && budgetSection(pressure)}
      ${activitySection("Activity", `${sitePath(site)}/activity`, activity)}`;
    return c.html(sitePage(c, site, "Activity", content));
  });

  const framed = { "content-security-policy": PREVIEW_POLICY };
  on("GET", "/preview", (c, site) => c.html(previewPage(c, site), 200, framed));
  on("POST", "/preview", async (c, site) => {
    const entry = await c.var.services.sites.byKey(site.key);
    const verdict = await entry?.built.verify({ token: c.var.form.captcha_token });
    if (verdict?.ok) c.var.services.stats.record(site.key, "previewed");
    return c.html(previewPage(c, site, verdict), 200, framed);
  });

  return app;
}
