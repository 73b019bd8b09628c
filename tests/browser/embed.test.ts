import { expect, test } from "vitest";
import { describeBrowser, form, reach, tokenIn } from "../support/browser.ts";
import { LIBRARY_ROUTES } from "../support/page-libraries.ts";
import { startServer } from "../support/server.ts";
import { ONCE, siteVisitor } from "../support/site-page.ts";

const TAG = '<script src="SERVER/embed.js?sitekey=SITEKEY"></script>';
const WIDGET = "<postern-captcha></postern-captcha>";

const looks = (page) =>
  page.$$eval("postern-captcha", (all) =>
    all.map((one) => ["mode", "theme", "size", "lang"].map((name) => one.getAttribute(name) ?? "-").join(" ")),
  );

test("only appearance is public, and a change shows at the next revalidation", async () => {
  const { url, services, addSite } = await startServer();
  const { siteKey } = await addSite({ mode: "observe" });
  const address = `${url}/embed.js?sitekey=${siteKey}`;
  const first = await fetch(address);
  expect(first.headers.get("cache-control")).toContain("no-cache");
  const json = await (await fetch(address.replace(".js", ".json"))).text();
  expect(`${await first.text()}${json}`).not.toMatch(/"observe"|shop\.test|hash|difficulty|onFailure/i);

  const revalidate = () => fetch(address, { headers: { "if-none-match": first.headers.get("etag") } });
  expect((await revalidate()).status).toBe(304);
  const site = await services.repository.get(siteKey);
  await services.repository.update(siteKey, { ...site, settings: { ...site.settings, theme: "dark" } });
  await services.sites.refresh();
  expect(await (await revalidate()).text()).toContain('"theme":"dark"');
});

describeBrowser("embed.js", (newPage) => {
  const visit = siteVisitor(newPage);

  test.each(["", "defer", 'type="module"'])("earns a pass with <script %s>", async (attribute) => {
    const { page, spend } = await visit(TAG.replace("src", `${attribute} src`) + form(WIDGET));
    await reach(page, "solved");
    expect(await spend(await tokenIn(page))).toMatchObject(ONCE);
  });

  test("gives the site's appearance to its own widgets, now and later, unless they set their own", async () => {
    const others = '<postern-captcha theme="light"></postern-captcha><postern-captcha sitekey="x"></postern-captcha>';
    const settings = { widget: "checkbox", theme: "dark", size: "compact", language: "de" };
    const { page } = await visit(TAG + others, { settings });
    await page.evaluate(() => document.body.append(document.createElement("postern-captcha")));
    expect(await looks(page)).toEqual(["checkbox light compact de", "- - - -", "checkbox dark compact de"]);
  });

  test("places widgets and applies the style sheet, which stays text", async () => {
    const css = '.slot { margin-top: 31px } /* </style></script>"});window.ran=1;// */';
    const settings = { formSelector: "form", match: 2, containerTag: "p", containerClass: "slot", css };
    const headers = { "content-security-policy": "default-src SERVER blob:" };
    const { page, errors } = await visit(TAG + form("") + form(""), { settings, headers });
    await reach(page, "solved");
    const margin = await page.$eval("form + form > p.slot:has(+ button)", (slot) => getComputedStyle(slot).marginTop);
    expect([margin, await page.evaluate(() => window.ran), errors]).toEqual(["31px", undefined, []]);
  });

  test("a widget keeps the site's settings and its pass when its form is morphed", async () => {
    const { page } = await visit(`${TAG}<script src="/app.js"></script>${form(WIDGET)}`, {
      script: LIBRARY_ROUTES["/idiomorph.js"],
    });
    await reach(page, "solved");
    const pass = await tokenIn(page);
    await page.evaluate((markup) => void Idiomorph.morph(document.forms[0], markup), form(WIDGET));
    await reach(page, "solved");
    expect(await tokenIn(page)).toBe(pass);
  });

  test("holds a form that is sent before the widget has loaded", async () => {
    let arrive = null;
    const before = (page) =>
      page.route(/widget\.js/, (route) => {
        arrive = () => route.continue();
      });
    const { page } = await visit(TAG + form(WIDGET), { before });
    await page.getByRole("button", { name: "Send" }).click();
    await expect.poll(() => arrive).not.toBe(null);
    await arrive();
    expect(await page.locator("#result").textContent()).toBe("comment,captcha_token");
  });

  test("warns of a bad selector and still runs the page's widgets", async () => {
    const { page, warnings, errors } = await visit(TAG + form(WIDGET), { settings: { formSelector: "form[" } });
    await reach(page, "solved");
    expect([warnings, errors]).toEqual([[expect.stringContaining("not a CSS selector")], []]);
  });

  test("says when the site key is unknown", async () => {
    const { page } = await visit(TAG.replace("SITEKEY", "nope") + form(WIDGET));
    await reach(page, "error");
    expect(await page.getByRole("status").textContent()).toContain("site key is not known");
  });
});
