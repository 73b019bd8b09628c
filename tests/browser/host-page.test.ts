import { expect, test } from "vitest";
import { z } from "zod";
import { auto, hidden, image, work } from "../../src/index.ts";
import { describeBrowser, form, reach, send, startSite, tokenIn, typeAnswer, visitor } from "../support/browser.ts";
import { word } from "../support/gates.ts";
import { LIBRARY_ROUTES, libraries } from "../support/page-libraries.ts";

const LIGHT = { challenge: auto({ minBits: 4 }) };
const PUZZLE = { challenge: word() };

/** Each takes the fresh markup of <main>, and morphs the page's to it. */
const MORPHS = {
  idiomorph: (markup) => Idiomorph.morph(document.querySelector("main"), markup, { morphStyle: "innerHTML" }),
  turbo: (markup) =>
    Turbo.morphChildren(
      document.querySelector("main"),
      Object.assign(document.createElement("main"), { innerHTML: markup }),
    ),
  htmx4: (text) => htmx.swap({ text, target: "main", swap: "innerMorph", sourceElement: document.body }),
};

describeBrowser("the page around the widget", (newPage) => {
  const visit = (options, more) =>
    visitor(newPage)({ ...options, routes: { ...LIBRARY_ROUTES, ...options.routes } }, more);

  async function solve(page) {
    await typeAnswer(page, "sesame");
    await reach(page, "solved");
  }

  test.each(Object.keys(MORPHS))(
    "morphed by %s, it keeps its state and field, and takes a renewed pass",
    async (name) => {
      const { site, page } = await visit({ gate: PUZZLE, page: (widget) => libraries(name) + form(widget) });
      const morph = async (options) =>
        page.evaluate(MORPHS[name], `<h1>Fresh</h1>${libraries(name)}${form(await site.gate.html(options))}`);
      await solve(page);
      const pass = await tokenIn(page);
      const before = await page.$("form");
      expect(await page.locator("[id]:not(postern-captcha *)").count()).toBe(0);
      await morph();
      await page.getByText("Fresh").waitFor();
      await reach(page, "solved");
      expect(await before.evaluate((old) => [old.isConnected, new FormData(old).getAll("captcha_token")])).toEqual([
        true,
        [pass],
      ]);

      const renewed = await (await site.gate.verify({ token: pass })).renew();
      await morph({ pass: renewed });
      await expect.poll(() => tokenIn(page)).toBe(renewed.pass);
      await page.getByRole("button", { name: "Send" }).click();
      await expect.poll(() => site.posts.map(({ verdict }) => verdict.ok)).toEqual([true]);
      expect(site.issued).toHaveLength(1);
    },
  );

  test("the pass is in data that is collected straight after a morph", async () => {
    const { site, page } = await visit({ gate: PUZZLE, page: (widget) => libraries("idiomorph") + form(widget) });
    await solve(page);
    const pass = await tokenIn(page);
    const collect = (markup) => {
      Idiomorph.morph(document.forms[0], markup);
      return new FormData(document.forms[0]).getAll("captcha_token");
    };
    expect(await page.evaluate(collect, form(await site.gate.html()))).toEqual([pass]);
  });

  test("two widgets outside one form each keep their field in it", async () => {
    const widgets = ["one", "two"].map((name) => `<postern-captcha form="f" name="${name}"></postern-captcha>`);
    const script = '<script type="module" src="/captcha/widget.js"></script>';
    const { page } = await visit({ gate: LIGHT, page: () => `${script}<form id="f"></form>${widgets.join("")}` });
    await page.locator("postern-captcha[state=solved]").nth(1).waitFor();
    expect(await page.evaluate(() => [...new FormData(document.forms[0]).keys()])).toEqual(["one", "two"]);
  });

  test("a solved puzzle outlasts a reset of its form, and a change of language", async () => {
    const { page, widget } = await visit({ gate: PUZZLE });
    await solve(page);
    await widget.evaluate((element) => {
      element.form.reset();
      element.lang = "de";
    });
    await page.getByText("Bestätigt").waitFor();
    expect(await send(page)).toBe("ok");
  });

  test("a form that is sent before the widget's script arrives is held, also under a strict policy", async () => {
    const headers = { "content-security-policy": "default-src 'self'" };
    const script = {};
    script.promise = new Promise((resolve) => Object.assign(script, { resolve }));
    const layout = (widget) => form(widget).replace("<button", '<button name="choice" value="publish"');
    const site = await startSite({
      gate: LIGHT,
      headers,
      page: layout,
      routes: { "/captcha/widget.js": () => script.promise },
    });
    const page = await newPage();
    await page.goto(site.url, { waitUntil: "commit" });
    await page.getByLabel("Comment").fill("kept");
    await page.getByRole("button", { name: "Send" }).click();
    await page.getByRole("button", { name: "Send" }).evaluate((button) => Object.assign(button, { disabled: true }));
    script.resolve();
    expect(await page.locator("#result").textContent()).toBe("ok");
    expect(Object.fromEntries(site.posts[0].fields)).toMatchObject({ comment: "kept", choice: "publish" });
  });

  test("without scripts, nothing holds the form", async () => {
    const { page } = await visit({ gate: LIGHT }, { context: { javaScriptEnabled: false } });
    expect(await send(page)).toBe("missing");
  });

  test.each(["inside", "outside", "placed"])("no field's name matters to a widget that is %s", async (where) => {
    const page = await newPage();
    const names = await page.evaluate(() => {
      const all = [];
      for (const name in document.createElement("form")) all.push(name);
      return all;
    });
    const fields = names.map((name) => `<input type="hidden" name="${name}">`).join("");
    const layouts = {
      inside: (widget) => form(fields + widget),
      outside: (widget) =>
        form(fields).replace("<form", '<form id="f"') + widget.replace("<postern-captcha", '$& form="f"'),
      placed: () => `${form(fields)}<script type="module" src="/captcha/place.js?mode=invisible"></script>`,
    };
    const site = await startSite({ gate: LIGHT, html: { mode: "invisible" }, page: layouts[where] });
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(site.url);
    // The driver's own scripts stumble over these names, so the page does the looking.
    await page.waitForFunction(() => document.querySelector("postern-captcha[state]"));
    await page.evaluate(() => document.querySelector("form > button").click());
    await page.waitForURL(/submit/);
    expect([site.posts[0].verdict.ok, names.length > 200, errors]).toEqual([true, true, []]);
  });

  test("the page's styles never show the trap, nor reach the widget's text", async () => {
    const css = `<style>form *, [hidden] { display: block !important }
      body { text-transform: uppercase; letter-spacing: 9px; white-space: nowrap; text-indent: 5em }</style>`;
    const layout = (widget) =>
      css + form("").replace("<form", '<form id="f"') + widget.replace("<postern-captcha", '$& form="f"');
    const { site, page } = await visit({ gate: LIGHT, page: layout });
    await reach(page, "solved");
    expect(await page.locator(`[name=${site.issued[0].trap}]`).boundingBox()).toBe(null);
    const inherited = (status) => {
      const { textTransform, letterSpacing, whiteSpace, textIndent } = getComputedStyle(status);
      return [textTransform, letterSpacing, whiteSpace, textIndent];
    };
    expect(await page.getByRole("status").evaluate(inherited)).toEqual(["none", "normal", "normal", "0px"]);
  });

  test.each([
    ["a float", '<p style="float: left; width: 120px; height: 40px">Remember me</p>', "", 272],
    ["a flexible row", '<p style="flex: none; width: 120px">Remember me</p>', "display: flex", 200],
  ])("it is not squeezed by %s", async (_, neighbour, style, width) => {
    const layout = (widget) => form(`<div style="width: 272px; ${style}">${neighbour}${widget}</div>`);
    const { page } = await visit({ gate: { challenge: image() }, page: layout });
    await reach(page, "ready");
    expect((await page.locator("[part=box]").boundingBox()).width).toBe(width);
  });

  test("the page's styles do not unfold the choices of a form without scripts", async () => {
    const css = `<style>#page form :is(div, label) { display: block }
      #page form input { position: static; opacity: 1; width: 100% }</style>`;
    const layout = (markup) => `${css}<div id="page">${form(markup)}</div>`;
    const { page } = await visit({ html: { render: "server" }, page: layout });
    expect(await page.locator("img:visible").count()).toBe(1);
    expect(await page.locator("label:visible", { hasText: "New challenge" }).count()).toBe(1);
    expect(await page.locator("[type=radio]:checked").evaluate((radio) => getComputedStyle(radio).opacity)).toBe("0");
  });

  test.each([
    ["auto()", LIGHT],
    ["hidden()", { challenge: hidden() }],
  ])("with %s an honest form fits a strict schema", async (_, gate) => {
    const schema = z.strictObject({ comment: z.string(), captcha_token: z.string() });
    const script =
      "<script>document.forms[0].onsubmit = ({ target }) => void (sessionStorage.sent = $(target).serialize());</script>";
    const { site, page } = await visit({ gate, page: (widget) => libraries("jquery4") + form(widget) + script });
    expect(await send(page)).toBe("ok");
    for (const fields of [site.posts[0].fields, new URLSearchParams(await page.evaluate("sessionStorage.sent"))]) {
      expect(schema.safeParse(Object.fromEntries(fields)).error).toBeUndefined();
    }
  });

  test("a filled trap is sent, and refused", async () => {
    const { site, page } = await visit({ gate: LIGHT });
    await reach(page, "solved");
    await page.locator(`[name=${site.issued[0].trap}]`).evaluate((trap) => Object.assign(trap, { value: "spam" }));
    await page.evaluate(() => fetch("/submit", { method: "POST", body: new FormData(document.forms[0]) }).then(String));
    expect(site.posts[0].verdict.reason).toBe("low-score");
  });

  test.each([
    ["with the page", (widget) => widget],
    [
      "after the page",
      () =>
        '<postern-captcha></postern-captcha><script>onload = () => setTimeout(() => import("/captcha/widget.js"), 200)</script>',
    ],
  ])("going back keeps the only field of a form without an id, if the widget loads %s", async (_, embed) => {
    const { page } = await visit({ gate: { challenge: work({ bits: 4 }) }, page: (widget) => form(embed(widget)) });
    await page.getByLabel("Comment").fill("kept");
    await reach(page, "solved");
    await send(page);
    await page.goBack();
    await reach(page, "solved");
    expect(await page.getByLabel("Comment").inputValue()).toBe("kept");
  });
});
