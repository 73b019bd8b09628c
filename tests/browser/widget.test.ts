import { expect, test } from "vitest";
import { auto, work } from "../../src/index.ts";
import { describeBrowser, form, reach, send, tokenIn, typeAnswer, visitor } from "../support/browser.ts";
import { word } from "../support/gates.ts";

const LIGHT = { challenge: auto({ minBits: 8 }) };
const ENDLESS = { challenge: [work({ bits: 24, puzzles: 128 }), word()], rateLimit: { alternativeWait: 0 } };

describeBrowser("the widget", (newPage) => {
  const visit = (options, more) => visitor(newPage)({ gate: LIGHT, ...options }, more);

  test("a checkbox is invalid until it is ticked, by keyboard alone, and reports through events", async () => {
    const before = () => {
      globalThis.seen = new Set();
      for (const type of ["state", "progress", "solved"]) addEventListener(`postern-${type}`, () => seen.add(type));
    };
    const { site, page } = await visit({ html: { mode: "checkbox" } }, { before });
    await reach(page, "idle");
    expect([site.issued, await page.evaluate(() => document.forms[0].checkValidity())]).toEqual([[], false]);
    for (const key of ["Tab", "Tab", "Space"]) await page.keyboard.press(key);
    await reach(page, "solved");
    expect(await page.getByRole("checkbox").isChecked()).toBe(true);
    expect(await page.getByRole("status").textContent()).toBe("Verified");
    expect(await page.evaluate(() => [...seen])).toEqual(["state", "progress", "solved"]);
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    expect(await page.locator("#result").textContent()).toBe("ok");
  });

  test("an invisible one starts when the visitor types, and holds a submit that comes first", async () => {
    const { site, page, widget } = await visit({ html: { mode: "invisible" } });
    await reach(page, "idle");
    await page.getByLabel("Comment").fill("hello");
    await reach(page, "solved");
    expect((await widget.boundingBox()).height).toBe(0);
    await page.reload();
    await reach(page, "idle");
    await page.evaluate(() => {
      const button = Object.assign(document.querySelector("form > button"), { name: "choice", value: "publish" });
      button.click();
    });
    expect(await page.locator("#result").textContent()).toBe("ok");
    expect(site.posts[0].fields.get("choice")).toBe("publish");
  });

  test("a trap filled beside a valid pass leads to a picture, and nothing typed is lost", async () => {
    const { site, page } = await visit({ html: { mode: "invisible" } });
    await page.getByLabel("Comment").fill("kept");
    await reach(page, "solved");
    await page.locator(`[name=${site.issued[0].trap}]`).evaluate((trap) => Object.assign(trap, { value: "Ada" }));
    await page.getByRole("button", { name: "Send" }).click();
    await typeAnswer(page, site.answer);
    expect(await page.locator("#result").textContent()).toBe("ok");
    expect([site.posts.length, site.posts[0].verdict.kind, site.posts[0].fields.get("comment")]).toEqual([
      1,
      "image",
      "kept",
    ]);
  });

  test("a visitor at the top rung can wait instead of solving anything", async () => {
    const { site, page } = await visit({
      gate: { challenge: auto({ minBits: 1, rate: 1, wait: 1 }), rateLimit: false },
    });
    for (let i = 0; i < 9; i++) await site.gate.issue({ client: { ip: "127.0.0.1" } });
    await page.reload();
    await page.getByRole("button", { name: "Wait instead" }).click();
    expect(await send(page)).toBe("ok");
    expect(site.posts[0].verdict.kind).toBe("wait");
  });

  test("the pass is renewed while the visitor types, and after a sleep that no timer saw", async () => {
    const { page } = await visit({ gate: { ...LIGHT, ttl: 3 } });
    await reach(page, "solved");
    const first = await tokenIn(page);
    await expect.poll(async () => ![first, ""].includes(await tokenIn(page))).toBe(true);
    await page.evaluate(() => Object.defineProperty(document, "hidden", { value: true }));
    await page.waitForTimeout(3200);
    expect(await send(page)).toBe("ok");
  });

  test("execute, getResponse and reset work without a form", async () => {
    const { site, widget, page } = await visit({ html: { mode: "invisible" }, page: (markup) => markup });
    await reach(page, "idle");
    const pass = await widget.evaluate((element) => element.execute());
    expect(await widget.evaluate((element) => [element.getResponse(), element.reset(), element.getResponse()])).toEqual(
      [pass, undefined, ""],
    );
    expect((await site.gate.verify({ token: pass })).ok).toBe(true);
  });

  test("a reset cancels the work, settles execute, and no late result turns the widget green", async () => {
    const { page, widget } = await visit({ gate: ENDLESS, html: { mode: "invisible" } });
    await reach(page, "idle");
    const running = widget.evaluate((element) => element.execute().catch((error) => error.reason));
    await expect.poll(() => page.workers().length).toBeGreaterThan(0);
    await widget.evaluate((element) => element.reset());
    expect(await running).toBe("missing");
    await expect.poll(() => page.workers().length).toBe(0);
    expect(await widget.getAttribute("state")).toBe("idle");
  });

  test("a slow device is offered another kind", async () => {
    const { page } = await visit({ gate: ENDLESS });
    await page.getByRole("button", { name: "word" }).click();
    await typeAnswer(page, "sesame");
    expect(await send(page)).toBe("ok");
  });

  test("it keeps its pass when moved, and starts afresh when restored from a snapshot", async () => {
    const { page, widget } = await visit();
    await reach(page, "solved");
    const pass = await tokenIn(page);
    await widget.evaluate((element) => element.form.prepend(element));
    expect(await tokenIn(page)).toBe(pass);
    await page.evaluate(() => document.forms[0].replaceWith(document.forms[0].cloneNode(true)));
    expect(await tokenIn(page)).not.toBe(pass);
    expect(await send(page)).toBe("ok");
  });

  test("a page that is parsed and swapped in sends one token, although it has a no-script part", async () => {
    const { site, page } = await visit({ html: { render: "both" } });
    await reach(page, "solved");
    await page.evaluate(async () => {
      const fresh = new DOMParser().parseFromString(await (await fetch("/")).text(), "text/html");
      document.forms[0].replaceWith(fresh.forms[0]);
    });
    expect(await send(page)).toBe("ok");
    expect(site.posts[0].fields.getAll("captcha_token")).toHaveLength(1);
  });

  test.each(["inside", "outside"])("it works in a shadow root with the form %s", async (where) => {
    const shadow = (inner) => `<div><template shadowrootmode="open">${inner}</template></div>`;
    const element = '<postern-captcha mode="invisible"></postern-captcha>';
    const body = where === "inside" ? shadow(form(element)) : form(shadow(element));
    const { page } = await visit({ page: () => `<script type="module" src="/captcha/widget.js"></script>${body}` });
    await page.getByLabel("Comment").focus();
    await reach(page, "solved");
    expect(await send(page)).toBe("ok");
  });

  test("it follows its form's reset and a disabled fieldset, and its tab index", async () => {
    const layout = (markup) => form(`<fieldset id="set">${markup}</fieldset>`);
    const { page } = await visit({ html: { mode: "checkbox", tabindex: 1 }, page: layout });
    await reach(page, "idle");
    for (const key of ["Tab", "Space"]) await page.keyboard.press(key);
    await reach(page, "solved");
    await page.evaluate(() => document.forms[0].reset());
    expect(await tokenIn(page)).toBe("");
    await page.evaluate(() => document.getElementById("set").setAttribute("disabled", ""));
    expect(await send(page)).toBe("missing");
  });

  test("a page that cancels a submit and repeats it by script is not taken for a double click", async () => {
    const { page } = await visit();
    await page.evaluate(() => {
      const again = (event) => {
        event.preventDefault();
        setTimeout(() => event.target.requestSubmit(), 50);
      };
      document.forms[0].addEventListener("submit", again, { once: true });
    });
    expect(await send(page)).toBe("ok");
  });

  test("a user's own kind can have its own view, and the script may load twice", async () => {
    const routes = {
      "/own.js": `import { registerView } from "/captcha/widget.js?again";
        registerView("word", ({ root, submit }) => {
          root.append(Object.assign(document.createElement("button"), { textContent: "Knock", onclick: () => submit("sesame") }));
        });`,
    };
    const layout = (markup) => `${form(markup)}<script type="module" src="/own.js"></script>`;
    const { page } = await visit({ gate: { challenge: word() }, html: { mode: "checkbox" }, routes, page: layout });
    await page.getByRole("checkbox").click();
    await page.getByRole("button", { name: "Knock" }).click();
    await reach(page, "solved");
    expect(await send(page)).toBe("ok");
  });

  test.each([
    [{ html: { locale: "ar" }, root: 'lang="de"' }, "ar", "rtl"],
    [{ root: 'lang="de-AT"' }, "de", "ltr"],
    [{ root: "" }, "ja", "ltr"],
  ])("with %j in a Japanese browser it speaks %s", async (options, lang, dir) => {
    const { page } = await visit(options, { context: { locale: "ja-JP" } });
    await reach(page, "solved");
    const { default: text } = await import(`../../src/locales/translations/${lang}.ts`);
    expect(await page.getByRole("status").textContent()).toBe(text.solved);
    expect(await page.locator("[part=box]").evaluate((box) => [box.lang, box.dir])).toEqual([lang, dir]);
  });

  test("any string can be replaced, and stays text", async () => {
    const strings = JSON.stringify({ check: "<b>Go</b>", wordPrompt: "Password?", wrong: "Nope" }).replaceAll(
      '"',
      "&quot;",
    );
    const layout = (markup) => form(markup.replace("<postern-captcha", `<postern-captcha strings="${strings}"`));
    const { page } = await visit({ gate: { challenge: word() }, page: layout });
    await page.getByLabel("Password?").fill("x");
    await page.getByRole("button", { name: "<b>Go</b>" }).click();
    await expect.poll(() => page.getByRole("status").textContent()).toBe("Nope");
  });

  test("a rate limit is shown, and the widget comes back by itself", async () => {
    const { page } = await visit({ gate: { ...LIGHT, rateLimit: { challenges: 1, window: 4 } } });
    await reach(page, "solved");
    await page.locator("postern-captcha").evaluate((element) => element.reset());
    await page.getByText("Too many attempts").waitFor();
    await reach(page, "solved");
    expect(await send(page)).toBe("ok");
  });

  test("it places itself into chosen forms, and into those added later", async () => {
    const script = '<script type="module" src="/captcha/place.js?form=form&match=2&tag=p&class=gate"></script>';
    const { page } = await visit({ page: () => `<form id="search"></form>${script}` });
    await page.evaluate((markup) => document.querySelector("main").insertAdjacentHTML("beforeend", markup), form(""));
    await reach(page, "solved");
    expect(await page.locator("#search postern-captcha").count()).toBe(0);
    expect(await page.locator("p.gate:has(postern-captcha) + button").count()).toBe(1);
    expect(await send(page)).toBe("ok");
  });
});
