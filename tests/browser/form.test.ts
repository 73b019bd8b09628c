import { expect, test } from "vitest";
import { image } from "../../src/index.ts";
import { answerField, describeBrowser, form, reach, send, typeAnswer, visitor } from "../support/browser.ts";
import { word } from "../support/gates.ts";

const gate = { challenge: word() };

describeBrowser("the widget in a form", (newPage) => {
  const visit = (options) => visitor(newPage)({ gate, ...options });

  async function solve(scope) {
    await typeAnswer(scope, "sesame");
    await reach(scope, "solved");
  }

  test("two tabs both pass", async () => {
    const { site, page } = await visit({ gate: { challenge: image() } });
    await reach(page, "ready");
    const other = await page.context().newPage();
    await other.goto(site.url);
    await reach(other, "ready");
    for (const [index, tab] of [page, other].entries()) {
      await answerField(tab).fill(await site.answer(index));
      expect(await send(tab)).toBe("ok");
    }
  });

  test("two forms on a page are independent", async () => {
    const { site, page } = await visit({ page: (widget) => form(widget) + form(widget) });
    const [first, second] = [page.locator("form").first(), page.locator("form").last()];
    await solve(first);
    await second.getByRole("button", { name: "New challenge" }).click();
    await solve(second);
    for (const field of await page.locator("[name=captcha_token]").all()) {
      expect(await site.gate.verify({ token: await field.inputValue() })).toMatchObject({ ok: true });
    }
    expect(await page.locator("[name=captcha_token]").count()).toBe(2);
  });

  test("one cached copy of the page serves every visitor", async () => {
    let cached = "";
    const { site, page } = await visit({ page: (widget) => (cached ||= form(widget)) });
    for (const visitor of [page, await newPage(), page]) {
      await visitor.goto(site.url);
      await solve(visitor);
      expect(await send(visitor)).toBe("ok");
    }
  });

  test("an unanswered form is held, and the answer field gets the focus", async () => {
    const { site, page } = await visit();
    await reach(page, "ready");
    await page.getByRole("button", { name: "Send" }).click();
    await expect.poll(() => answerField(page).evaluate((input) => input.matches(":focus"))).toBe(true);
    expect(site.posts).toEqual([]);
  });

  test("going back gives a new challenge and keeps the typed fields", async () => {
    const { page } = await visit();
    await page.getByLabel("Comment").fill("kept");
    await solve(page);
    await send(page);
    await page.goBack();
    await solve(page);
    expect(await page.getByLabel("Comment").inputValue()).toBe("kept");
    expect(await send(page)).toBe("ok");
  });

  test("a double click sends the form once", async () => {
    const { site, page } = await visit({ delay: 1000 });
    await solve(page);
    await page.evaluate(() => {
      const click = () => document.querySelector("form > button").click();
      click();
      setTimeout(click, 200);
    });
    expect(await page.locator("#result").textContent()).toBe("ok");
    expect(site.posts).toHaveLength(1);
  });

  test("a form sent by script can be sent again", async () => {
    const { site, page } = await visit();
    await page.evaluate(() =>
      document.forms[0].addEventListener("submit", (event) => {
        event.preventDefault();
        fetch("/submit", { method: "POST", body: new FormData(event.target) });
      }),
    );
    for (const count of [1, 2]) {
      await solve(page);
      await page.getByRole("button", { name: "Send" }).click();
      await expect.poll(() => site.posts.length).toBe(count);
    }
    expect(site.posts.map(({ verdict }) => verdict.ok)).toEqual([true, true]);
  });

  test("a pass that runs out asks again and loses no input", async () => {
    const { site, page } = await visit({ gate: { ...gate, ttl: 3 } });
    await page.getByLabel("Comment").fill("a long comment");
    await solve(page);
    await page.getByText("The check has expired").waitFor();
    await solve(page);
    expect(await send(page)).toBe("ok");
    expect(site.posts[0].fields.get("comment")).toBe("a long comment");
  });

  test("confirming an input method's composition sends nothing, and phones are told not to correct", async () => {
    const { page } = await visit();
    await answerField(page).fill("せ");
    await answerField(page).dispatchEvent("keydown", { key: "Enter", isComposing: true });
    expect(await page.locator("postern-captcha").getAttribute("state")).toBe("ready");
    expect(await answerField(page).evaluate((input) => [input.autocapitalize, input.spellcheck])).toEqual([
      "none",
      false,
    ]);
  });

  test("a server that fails shows an error with a way to retry", async () => {
    let down = true;
    const { page } = await visit({ routes: { "/captcha": () => down && new Response("<html>", { status: 502 }) } });
    await page.getByText("The check could not be loaded").waitFor();
    down = false;
    await page.getByRole("button", { name: "Try again" }).click();
    await solve(page);
    expect(await send(page)).toBe("ok");
  });
});
