import { answerFor } from "../../src/testing/index.ts";
import { html } from "./browser.ts";
import { listen } from "./http.ts";
import { startServer } from "./server.ts";

/**
 * Gives `visit(body, options)`, which starts the standalone server with a site, and opens a page of that site on
 * another origin. In `body` and `headers`, SERVER and SITEKEY stand for the server's address and the site's key.
 */
export const siteVisitor =
  (newPage) =>
  async (body, { settings, host = "shop.test", headers = {}, script, context, before } = {}) => {
    const server = await startServer();
    const site = await server.addSite(settings);
    const fill = (text) => text.replaceAll("SERVER", server.url).replaceAll("SITEKEY", site.siteKey);
    const url = await listen(async (request) => {
      const { pathname } = new URL(request.url);
      if (pathname === "/app.js") return new Response(script, { headers: { "content-type": "text/javascript" } });
      if (pathname === "/submit") return html(`<p id="result">${[...(await request.formData()).keys()]}</p>`);
      return html(fill(body), JSON.parse(fill(JSON.stringify(headers))));
    });

    const page = await newPage(context);
    const seen = { errors: [], warnings: [], challenges: [] };
    page.on("pageerror", (error) => seen.errors.push(error.message));
    page.on("console", (line) => line.type() === "warning" && seen.warnings.push(line.text()));
    page.on("response", (reply) => new URL(reply.url()).pathname === "/captcha" && seen.challenges.push(reply));
    await before?.(page);
    await page.goto(url.replace("127.0.0.1", host));

    async function verify(response, path = "/recaptcha/api/siteverify") {
      const body = new URLSearchParams({ secret: site.secret, response });
      return (await fetch(server.url + path, { method: "POST", body })).json();
    }
    return {
      ...seen,
      page,
      server,
      site,
      /** The first reply for a pass, with `again` for whether it was accepted a second time. */
      spend: async (pass, path) => ({ ...(await verify(pass, path)), again: (await verify(pass, path)).success }),
      answer: async () => answerFor(await site.gate(), await seen.challenges.at(-1).json()),
      /** Waits for a global of the page to be set. */
      global: async (name) => (await page.waitForFunction((key) => window[key], name)).jsonValue(),
    };
  };

export const ONCE = { success: true, again: false, hostname: "shop.test" };
