import { expect, test } from "vitest";
import { createGate, createGuard } from "../../src/index.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { answerField, describeBrowser, form, html, reach, send, typeAnswer } from "../support/browser.ts";
import { SECRET, word } from "../support/gates.ts";
import { listen } from "../support/http.ts";

const STRICT = "default-src 'self'";

async function startApp(policy) {
  const gate = createGate({ secret: SECRET, challenge: word() });
  const guard = createGuard(gate);
  const route = guard.route(policy);
  const url = await listen(async (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === "/") return html(form('<textarea name="story" aria-label="Story"></textarea>'));
    if (pathname === "/signup") return html(form(await gate.html()));
    const { response, verdict } = await (guard.concerns(request.method, pathname)
      ? guard.handle(request)
      : route.check(request));
    if (response?.headers.get("content-type")?.includes("html"))
      response.headers.set("content-security-policy", STRICT);
    if (response) return response;
    const fields = request.method === "POST" ? await request.formData() : new Map([["comment", request.url]]);
    if (fields.get("comment") === "")
      return html(`<p>Say something</p>${form(await gate.html({ pass: await verdict.renew() }))}`);
    return html(`<pre id="result">${JSON.stringify([fields.get("comment"), fields.get("story")])}</pre>`);
  });
  return url;
}

describeBrowser("the challenge page", (newPage) => {
  async function answer(page, javaScriptEnabled, text) {
    await (javaScriptEnabled ? answerField(page) : page.locator("[name=captcha_answer]")).fill(text);
    await page.getByRole("button", { name: "Continue" }).click();
  }

  test.each([true, false])(
    "sends a refused form's fields on, through a wrong answer (scripts: %s)",
    async (javaScriptEnabled) => {
      const page = await newPage({ javaScriptEnabled });
      await page.goto(await startApp({ onFailure: "challenge" }));
      await page.getByLabel("Comment").fill('Zoë "&amp;"');
      await page.getByLabel("Story").fill("one\ntwo");
      await page.getByRole("button", { name: "Send" }).click();
      await answer(page, javaScriptEnabled, "barley");
      await page.getByText("That answer was not right").waitFor();
      await answer(page, javaScriptEnabled, "sesame");
      expect(JSON.parse(await page.locator("#result").textContent())).toEqual(['Zoë "&"', "one\r\ntwo"]);
    },
  );

  test("is not shown to another site's form", async () => {
    const target = (await startApp({ onFailure: "challenge" })).replace("127.0.0.1", "bank.test");
    const other = await listen(() => html(form("").replace("/submit", `${target}/submit`)));
    const page = await newPage();
    await page.goto(other.replace("127.0.0.1", "other.test"));
    await page.getByRole("button", { name: "Send" }).click();
    await page.getByText("Please complete the check").waitFor();
    expect(await page.locator("form").count()).toBe(0);
  });

  test.each([true, false])("confirms a visitor once, and leads back (scripts: %s)", async (javaScriptEnabled) => {
    const page = await newPage({ javaScriptEnabled, viewport: { width: 320, height: 560 } });
    const url = await startApp({ confirm: true });
    await page.goto(`${url}/report?year=2030`);
    if (javaScriptEnabled) {
      await reach(page, "ready");
      expect(await accessibilityFaults(page)).toEqual([]);
    }
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/page-${javaScriptEnabled}.png` });
    await answer(page, javaScriptEnabled, "sesame");
    expect(await page.locator("#result").textContent()).toContain("/report?year=2030");
    await page.goto(`${url}/other`);
    expect(await page.locator("#result").textContent()).toContain("/other");
  });

  test("a form that is shown again for another field's sake starts out solved", async () => {
    const page = await newPage();
    await page.goto(`${await startApp({})}/signup`);
    await typeAnswer(page, "sesame");
    await page.getByRole("button", { name: "Send" }).click();
    await page.getByText("Say something").waitFor();
    await reach(page, "solved");
    await page.getByLabel("Comment").fill("now");
    expect(await send(page)).toContain("now");
  });
});
