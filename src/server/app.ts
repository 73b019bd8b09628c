import { Hono } from "hono";
import { browserRoutes } from "./browser-routes.ts";
import { challengeRoutes } from "./challenge-routes.ts";
import { consoleRoutes } from "./console/routes.ts";
import { createDemo } from "./demo/app.ts";
import type { Env, Services } from "./services.ts";
import { vendorRoutes } from "./vendor/routes.ts";

/** Everything that the server answers, but for health and metrics. */
export async function createApp(services: Services, { demo = false } = {}): Promise<Hono<Env>> {
  const app = new Hono<Env>();
  const sample = demo ? createDemo({ ...services.gateOptions, prefix: "demo" }) : undefined;
  app.route("/", vendorRoutes(services));
  app.route("/", browserRoutes(services));
  app.route("/", challengeRoutes(services, sample?.gate));
  app.route("/", await consoleRoutes(services));
  if (sample) app.route("/", sample.app);
  else app.get("/", (c) => c.redirect("/console"));
  app.get("/favicon.ico", (c) => c.body(null, 204));
  app.onError((error, c) => {
    // The route's pattern, because a path may hold a token.
    services.log("error", "request failed", { route: c.req.routePath, error });
    return c.text("Internal error", 500);
  });
  return app;
}
