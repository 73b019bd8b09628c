import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { createGate } from "../../src/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { chromium, launchBrowser } from "./engines/chromium.ts";
import { SECRET } from "./gates.ts";
import { listen } from "./http.ts";
import { describeWith } from "./programs.ts";

export { launchBrowser };

/** A suite with a Chromium. `body` gets `newPage(contextOptions)`, which opens a page in a fresh profile. */
export function describeBrowser(title, body, launchOptions = {}) {
  describeWith(chromium.program, "Chromium", title, () => {
    let browser = null;
    beforeAll(async () => {
      browser = await launchBrowser(launchOptions);
    });
    afterAll(() => browser?.close());
    body(async (options = {}) => {
      const context = await browser.newContext(options);
      context.setDefaultTimeout(process.env.CI ? 30_000 : 8000);
      // Closing a context whose page is amid a navigation can hang. It then goes with the browser.
      onTestFinished(() => Promise.race([context.close(), sleep(5000, undefined, { ref: false })]));
      return context.newPage();
    });
  });
}

export const form = (inner) =>
  `<form method="post" action="/submit"><label>Comment <input name="comment"></label>${inner}<button>Send</button></form>`;

export const html = (body, headers = {}, root = 'lang="en"') =>
  new Response(
    `<!doctype html><html ${root}><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>Test</title><main><h1>Test</h1>${body}</main>`,
    { headers: { "content-type": "text/html", ...headers } },
  );

/**
 * Starts a site with a gate, a page at `/` and a guarded `/submit` that replies with the verdict.
 * `page(widget, gate)` gives the body; `routes` maps other paths to a script's text or to a handler.
 */
export async function startSite({
  gate: options,
  page = form,
  html: htmlOptions,
  headers,
  root,
  routes = {},
  delay = 0,
} = {}) {
  const gate = createGate({ secret: SECRET, ...options });
  const site = { gate, posts: [], issued: [], url: "" };
  site.url = await listen(async (request, { incoming }) => {
    const { pathname, searchParams } = new URL(request.url);
    const ip = incoming.socket.remoteAddress;
    const route = routes[pathname];
    if (typeof route === "string") return new Response(route, { headers: { "content-type": "text/javascript" } });
    const handled = await route?.(request);
    if (handled) return handled;
    if (pathname.startsWith("/captcha")) {
      const response = await gate.fetch(request, { ip });
      if (pathname === "/captcha" && response.status === 200) site.issued.push(await response.clone().json());
      return response;
    }
    if (pathname === "/submit") {
      const verdict = await gate.check(request, { action: searchParams.get("action") ?? undefined, client: { ip } });
      site.posts.push({ verdict, fields: await request.formData() });
      await new Promise((resolve) => setTimeout(resolve, delay));
      return html(`<p id="result">${verdict.ok ? "ok" : verdict.reason}</p>`);
    }
    return pathname === "/"
      ? html(await page(await gate.html({ request, client: { ip }, ...htmlOptions }), gate), headers, root)
      : new Response(null, { status: 204 });
  });
  /** The right answer to the newest challenge, or to the one at `index`. */
  site.answer = (index = -1) => answerFor(gate, site.issued.at(index));
  return site;
}

/** Waits until the widget within `scope`, a page or a locator, is in a state. */
export const reach = (scope, state) => scope.locator(`postern-captcha[state=${state}]`).waitFor({ state: "attached" });

export const answerField = (scope) => scope.locator("postern-captcha [part=input]");

export async function typeAnswer(scope, answer) {
  await reach(scope, "ready");
  await answerField(scope).fill(typeof answer === "function" ? await answer() : answer);
  await answerField(scope).press("Enter");
}

/** Sends the form and gives the server's verdict. */
export async function send(page) {
  await page.getByRole("button", { name: "Send" }).click();
  return page.locator("#result").textContent();
}

/** Gives `visit(siteOptions, { context, before })`, which starts a site and opens it; `before` runs ahead of the page. */
export const visitor =
  (newPage) =>
  async (options = {}, { context, before, host = "127.0.0.1" } = {}) => {
    const site = await startSite(options);
    const page = await newPage(context);
    if (before) await page.addInitScript(before);
    await page.goto(site.url.replace("127.0.0.1", host));
    return { site, page, widget: page.locator("postern-captcha") };
  };

export const tokenIn = (scope) => scope.locator("[name=captcha_token]").inputValue();
