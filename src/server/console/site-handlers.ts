import type { Hono } from "hono";
import type { Site } from "../sites/site.ts";
import type { ConsoleContext, ConsoleEnv } from "./context.ts";
import { acceptForm } from "./guards.ts";
import { problemPage } from "./pages/layout.ts";

/** Bytes. */
export const SMALL_FORM = 32 * 1024;

type Handler = (c: ConsoleContext, site: Site) => Response | Promise<Response>;

/** Adds routes below a site's address. Each handler is given the site. */
interface SiteHandlers {
  get(path: string, handle: Handler): void;
  post(path: string, handle: Handler): void;
  /** A POST that changes the stored site. It is refused for a declared one. */
  change(path: string, handle: Handler, maxSize?: number): void;
}

export function siteHandlers(app: Hono<ConsoleEnv>): SiteHandlers {
  function on(method: "GET" | "POST", path: string, handle: Handler, maxSize = SMALL_FORM): void {
    const route = `/sites/:key${path}`;
    if (method === "POST") app.post(route, acceptForm(maxSize));
    app.on(method, route, async (c, next) => {
      // From the database, because another replica may have changed the site a moment ago.
      const site = (await c.var.services.repository.list()).find(({ key }) => key === c.req.param("key"));
      return site ? handle(c, site) : next();
    });
  }
  return {
    get: (path, handle) => on("GET", path, handle),
    post: (path, handle) => on("POST", path, handle),
    change: (path, handle, maxSize) =>
      on("POST", path, (c, site) => (site.declared ? refuseDeclared(c) : handle(c, site)), maxSize),
  };
}

export const refuseDeclared = (c: ConsoleContext): Promise<Response> =>
  problemPage(c, 403, "This site is declared in the configuration file", "Change it there, and restart the server.");

/** Logs a change, and makes this process follow it at once. */
export async function changed(c: ConsoleContext, what: string, site: Site): Promise<void> {
  c.var.services.log("info", `site ${what}`, { site: site.key });
  await c.var.services.sites.refresh();
}
