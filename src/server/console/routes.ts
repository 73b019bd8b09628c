import { Hono } from "hono";
import { WORDPRESS_ZIP } from "../generated/wordpress.ts";
import type { Env, Services } from "../services.ts";
import { accountRoutes } from "./account-routes.ts";
import { migrateConsole } from "./admin.ts";
import { SCRIPT } from "./assets/script.ts";
import { BASE_STYLE, PREVIEW_STYLE } from "./assets/style-base.ts";
import { PAGES_STYLE } from "./assets/style-pages.ts";
import type { ConsoleEnv } from "./context.ts";
import { protectiveHeaders, requireSession } from "./guards.ts";
import { DATABASE_ADVICE } from "./health.ts";
import { problemPage } from "./pages/layout.ts";
import { policyRoutes } from "./policy-routes.ts";
import { siteRoutes } from "./site-routes.ts";

const CSS = { "content-type": "text/css; charset=utf-8" };
const JS = { "content-type": "text/javascript; charset=utf-8" };
const ZIP = { "content-type": "application/zip", "content-disposition": 'attachment; filename="postern.zip"' };

/** Everything under /console. */
export async function consoleRoutes(services: Services): Promise<Hono<Env>> {
  await migrateConsole(services.sql);
  const app = new Hono<ConsoleEnv>();
  app.use(protectiveHeaders, (c, next) => {
    c.set("services", services);
    return next();
  });
  app.get("/console.css", (c) => c.body(BASE_STYLE + PAGES_STYLE, 200, CSS));
  app.route("/", accountRoutes());

  app.use(requireSession);
  app.get("/console.js", (c) => c.body(SCRIPT, 200, JS));
  app.get("/preview.css", (c) => c.body(PREVIEW_STYLE, 200, CSS));
  app.get("/wordpress/postern.zip", (c) => c.body(Buffer.from(WORDPRESS_ZIP, "base64"), 200, ZIP));
  app.route("/", siteRoutes());
  app.route("/", policyRoutes());
  app.all("*", (c) =>
    c.req.path === "/console/"
      ? c.redirect("/console")
      : problemPage(c, 404, "There is no such page", "If it was a site's page, the site has been removed."),
  );
  app.onError((error, c) => {
    services.log("error", "console request failed", { route: c.req.routePath, error });
    return problemPage(c, 503, "The console cannot do that now", DATABASE_ADVICE);
  });
  return new Hono<Env>().route("/console", app);
}
