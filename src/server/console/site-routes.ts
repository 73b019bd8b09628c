import { Hono } from "hono";
import { html } from "hono/html";
import { pressureOf } from "../sites/pressure.ts";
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
import { removePage, settingsPage } from "./pages/settings.ts";
import { mistake, siteInput } from "./site-forms.ts";
import { changed, refuseDeclared, SMALL_FORM, siteHandlers } from "./site-handlers.ts";

// Room for the longest CSS, with every character percent-encoded, and for both lists of ranges.
const SETTINGS_FORM = 128 * 1024;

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
  const routes = siteHandlers(app);

  app.get("/", (c) => overview(c));

  app.post("/sites", acceptForm(SMALL_FORM), async (c) => {
    const { name = "", hostnames = "" } = c.var.form;
    const added = await c.var.services.repository.add({ name, hostnames: [hostnames] }).catch(mistake);
    if (typeof added === "string") return overview(c, added);
    await changed(c, "added", added.site);
    return c.html(keysPage(c, added.site, { secret: added.secret }));
  });

  routes.get("", (c, site) => c.html(settingsPage(c, site)));
  routes.change(
    "",
    async (c, site) => {
      const saved = await c.var.services.repository.update(site.key, siteInput(c.var.form, site)).catch(mistake);
      if (typeof saved === "string") return c.html(settingsPage(c, site, saved), 400);
      await changed(c, "changed", site);
      return c.redirect(`${sitePath(site)}?done=saved`, 303);
    },
    SETTINGS_FORM,
  );
  routes.post("/attack", async (c, site) => {
    const on = c.var.form.underAttack === "yes";
    const saved = await c.var.services.repository.setUnderAttack(site.key, on).catch(mistake);
    if (typeof saved === "string") return refuseDeclared(c);
    await changed(c, "changed", site);
    return c.redirect(`${sitePath(site)}?done=saved`, 303);
  });
  routes.change("/defaults", async (c, site) => {
    const { mode, underAttack, traffic, trusted, costly, actions, questionLanguage } = site.settings;
    const settings = { mode, underAttack, traffic, trusted, costly, actions, questionLanguage };
    await c.var.services.repository.update(site.key, { ...site, settings });
    await changed(c, "changed", site);
    return c.redirect(`${sitePath(site)}?done=restored`, 303);
  });

  routes.get("/remove", (c, site) => (site.declared ? refuseDeclared(c) : c.html(removePage(c, site))));
  routes.change("/remove", async (c, site) => {
    await changed(c, "removed", await c.var.services.repository.remove(site.key));
    return c.redirect("/console?done=removed", 303);
  });

  routes.get("/keys", (c, site) => c.html(keysPage(c, site)));
  routes.change("/rotate", async (c, site) => {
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
  routes.post("/test", async (c, site) => {
    const { siteKey = "", secret = "" } = c.var.form;
    return c.html(keysPage(c, site, { results: await testKeys(c.var.services, site.key, siteKey, secret) }));
  });

  routes.get("/install", async (c, site) => {
    const warningFor = await readUnverified(c.var.services.stats);
    return c.html(installPage(c, site, warningFor(site)));
  });
  routes.get("/activity", async (c, site) => {
    const { stats, sites } = c.var.services;
    const entry = await sites.byKey(site.key);
    // The overview says so if the store is down, and the counts below do not need it.
    const pressure = entry && (await withDeadline(pressureOf(entry)).catch(() => undefined));
    const activity = await readActivity(stats, c.req.query("range"), site.key);
    const warningFor = await readUnverified(stats);
    const content = html`${unverifiedNotice(site, warningFor(site))} ${pressure && budgetSection(pressure)}
      ${activitySection("Activity", `${sitePath(site)}/activity`, activity)}`;
    return c.html(sitePage(c, site, "Activity", content));
  });

  const framed = { "content-security-policy": PREVIEW_POLICY };
  routes.get("/preview", (c, site) => c.html(previewPage(c, site), 200, framed));
  routes.post("/preview", async (c, site) => {
    const entry = await c.var.services.sites.byKey(site.key);
    const verdict = await entry?.built.verify({ token: c.var.form.captcha_token });
    if (verdict?.ok) c.var.services.stats.record(site.key, "previewed");
    return c.html(previewPage(c, site, verdict), 200, framed);
  });

  return app;
}
