import { createHash } from "node:crypto";
import { type Context, Hono } from "hono";
import { publicResponse } from "../http/responses.ts";
import { type Appearance, PUBLIC_SETTINGS } from "./browser/appearance.ts";
import { SCRIPTS } from "./generated/scripts.ts";
import { openApiDocument } from "./openapi/document.ts";
import type { Env, Services } from "./services.ts";

const VENDOR_SCRIPTS = {
  "/recaptcha/api.js": "recaptcha",
  "/recaptcha/enterprise.js": "recaptcha",
  "/1/api.js": "hcaptcha",
  "/turnstile/v0/api.js": "turnstile",
};

const MAX_KEY_LENGTH = 200;

/** Readable from any origin, and checked on each use, so that a changed setting shows at the next page load. */
function publish(c: Context<Env>, type: string, body: string): Response {
  const response = publicResponse(c.req.raw, type, body, createHash("sha256").update(body).digest("hex").slice(0, 16));
  response.headers.set("cross-origin-resource-policy", "cross-origin");
  return response;
}

/** The scripts that pages load: embed.js, and those at the vendors' paths. Also the OpenAPI description. */
export function browserRoutes({ sites, publicUrl }: Services): Hono<Env> {
  // An unknown key is no HTTP error: the script must still run, for the widget to say what is wrong.
  async function siteJson(c: Context<Env>): Promise<string> {
    const sitekey = (c.req.query("sitekey") ?? "").slice(0, MAX_KEY_LENGTH);
    const settings = (await sites.byKey(sitekey))?.site.settings;
    const appearance =
      settings && (Object.fromEntries(PUBLIC_SETTINGS.map((name) => [name, settings[name]])) as Appearance);
    return JSON.stringify({ sitekey, appearance });
  }

  const app = new Hono<Env>();
  app.get("/embed.js", async (c) => publish(c, "text/javascript", `(SITE=>{${SCRIPTS.embed}})(${await siteJson(c)});`));
  app.get("/embed.json", async (c) => publish(c, "application/json", await siteJson(c)));
  for (const [path, name] of Object.entries(VENDOR_SCRIPTS)) {
    app.get(path, (c) => publish(c, "text/javascript", SCRIPTS[name]));
  }
  const description = JSON.stringify(openApiDocument(publicUrl));
  app.get("/openapi.json", (c) => publish(c, "application/json", description));
  return app;
}
