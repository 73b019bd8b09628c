import { expect, test } from "vitest";
import { question } from "../../src/index.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser } from "../support/browser.ts";
import { until } from "../support/engines/shared.ts";
import { describeEngines } from "../support/engines/suite.ts";
import { PAGE } from "./client.ts";
import { proxiedApp, serveNode, shieldedApp } from "./sites.ts";

const ASKS = { challenge: question({ questions: [{ question: "Say yes", answers: ["yes"] }] }) };
const posts = (seen) => seen.filter(({ method }) => method === "POST").map(({ body }) => body);

describeEngines("the shield's page", (open) => {
  test("lets the browser in at its fragment, and sends a form on after the pass has ended", async () => {
    const { url, seen, clock } = await shieldedApp();
    const browser = await open(`${url}/docs?x=1#part`);
    await until("the app", () => browser.run(() => !!document.querySelector("#app")));
    expect(await browser.run(() => location.href)).toBe(`${url}/docs?x=1#part`);
    await browser.type("textarea", "Hello");
    clock.now += 8 * 86_400_000;
    await browser.click("form > button");
    await expect.poll(() => posts(seen)).toEqual(["submit=x&text=Hello"]);
  });
});

describeBrowser("the shield's page", (newPage) => {
  const arrives = (page) => page.locator("#app").waitFor({ timeout: 40_000 });

  test("lets five tabs in at once", async () => {
    const { url } = await shieldedApp();
    const context = (await newPage()).context();
    const visit = async (index) => {
      const tab = await context.newPage();
      await tab.goto(`${url}/${index}`);
      await arrives(tab);
      return new URL(tab.url()).pathname;
    };
    expect(await Promise.all([0, 1, 2, 3, 4].map(visit))).toEqual(["/0", "/1", "/2", "/3", "/4"]);
  });

  test("gets a hard pass through the command, over plain HTTP on a host name", async () => {
    const [{ url, seen }, page] = [await proxiedApp({ section: "strength: hard" }), await newPage()];
    await page.goto(url.replace("127.0.0.1", "shop.test"));
    await arrives(page);
    expect(seen.find((each) => each.url === "/").headers["x-postern-status"]).toBe("passed");
  });

  test.each([
    ["no workers", () => delete window.Worker],
    ["no WebAssembly", () => delete window.WebAssembly && delete window.Worker],
    ["half a core", () => Object.defineProperty(navigator, "hardwareConcurrency", { value: 0.5 })],
    ["no storage", () => Object.defineProperty(window, "sessionStorage", { get: () => null.denied })],
  ])("works with %s", async (_, before) => {
    const [{ url }, page] = [await shieldedApp(), await newPage()];
    await page.addInitScript(before);
    await page.goto(`${url}/a`);
    await arrives(page);
    expect(page.url()).toBe(`${url}/a`);
  });

  test("works on a page whose content security policy forbids workers and WebAssembly", async () => {
    const policy = `<meta http-equiv="content-security-policy" content="script-src 'self'; worker-src 'none'">`;
    const { url } = await shieldedApp({ page: ({ form }) => `<!doctype html>${policy}${form}` });
    const page = await newPage();
    await page.goto(`${url}/a`);
    await arrives(page);
    expect(page.url()).toBe(`${url}/a`);
  });

  test("has a route without scripts, which also keeps a form", async () => {
    const [{ url, seen }, page] = [await shieldedApp({}, ASKS), await newPage({ javaScriptEnabled: false })];
    const answer = async (tab) => {
      await tab.locator("[name=captcha_answer]").fill("yes");
      await tab.getByRole("button", { name: "Continue" }).click();
    };
    await page.goto(`${url}/docs?x=1`);
    await answer(page);
    await arrives(page);
    expect(page.url()).toBe(`${url}/docs?x=1`);

    await page.locator("textarea").fill("Hello");
    await page.context().clearCookies();
    await page.getByRole("button", { name: "Send" }).click();
    const [tab] = await Promise.all([page.context().waitForEvent("page"), page.locator("a").click()]);
    await answer(tab);
    await tab.getByRole("heading", { name: "Verified" }).waitFor();
    await page.locator("button").click();
    await expect.poll(() => posts(seen)).toEqual(["submit=x&text=Hello"]);
  });

  /** The site behind something that loses the cookie of the requests which `loses` picks. */
  async function lossySite(loses) {
    const site = await shieldedApp();
    const pages = [];
    const { url } = await serveNode(async (req, res) => {
      const { cookie, ...others } = req.headers;
      if (req.url === "/a") pages.push(req.url);
      const body = req.method === "POST" ? Buffer.concat(await req.toArray()) : undefined;
      const reply = await site.get(req.url, loses(req.url) ? others : req.headers, { body });
      res.writeHead(reply.status, reply.headers).end(reply.text);
    });
    return { url, pages };
  }

  test("says so if the cookie is not kept, does not loop, and goes on once it is", async () => {
    let blocked = true;
    const [{ url, pages }, page] = [await lossySite(() => blocked), await newPage()];
    await page.goto(`${url}/a`);
    await expect
      .poll(() => page.locator(".problem").allTextContents())
      .toEqual([expect.stringContaining("allow cookies")]);
    expect([pages.length, await accessibilityFaults(page)]).toEqual([1, []]);
    blocked = false;
    await page.getByRole("button", { name: "Try again" }).click();
    await arrives(page);
  });

  test("stops and explains if the page keeps coming back in spite of the cookie", async () => {
    const [{ url, pages }, page] = [await lossySite((path) => path === "/a"), await newPage()];
    await page.goto(`${url}/a`);
    await page.getByText("the site keeps asking").waitFor({ timeout: 30_000 });
    expect(pages).toHaveLength(3);
  });

  test("never sends another site's form on", async () => {
    const [{ url, seen }, page] = [await shieldedApp(), await newPage()];
    const other = await serveNode((_req, res) => {
      res.setHeader("content-type", "text/html");
      res.end(`<form method="post" action="${url}/transfer"><input name="to" value="me"><button>Go</button></form>`);
    });
    await page.goto(other.url.replace("127.0.0.1", "other.test"));
    await page.getByRole("button").click();
    await page.getByText("Your form was not sent").waitFor();
    await expect.poll(async () => (await page.context().cookies()).length).toBe(1);
    await page.waitForLoadState("networkidle");
    expect(posts(seen)).toEqual([]);
  });

  test.each(["light", "dark"])("is accessible and fits 320 px, in %s", async (colorScheme) => {
    const { url } = await shieldedApp({}, ASKS);
    const page = await newPage({ colorScheme, viewport: { width: 320, height: 600 }, userAgent: PAGE["user-agent"] });
    await page.goto(url);
    await page.getByText("Say yes").waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
});
