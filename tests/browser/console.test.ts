import { expect, test } from "vitest";
import { parseYaml } from "../../src/node/questions/yaml.ts";
import { ensureAdmin } from "../../src/server/console/admin.ts";
import { readDeclaredSites } from "../../src/server/sites/declared/read.ts";
import { HOUR } from "../../src/server/stats.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, html, reach } from "../support/browser.ts";
import { listen } from "../support/http.ts";
import { startServer } from "../support/server.ts";

const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();
const styleOf = (locator, name) => locator.evaluate((node, key) => getComputedStyle(node)[key], name);

const DECLARED_KEY = "declared-0123456789";

function declaredSites() {
  const sites = parseYaml(`[{ name: Blog, hostnames: blog.test, siteKey: ${DECLARED_KEY}, secret: unused }]`);
  return readDeclaredSites(
    { path: "postern.yaml", sections: new Map([["sites", sites]]) },
    { env: {}, secrets: false },
  );
}

async function logIn(page, { url, services }) {
  const { password } = await ensureAdmin(services.sql);
  await page.goto(`${url}/console`);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "Overview" }).waitFor();
}

describeBrowser("the console", (newPage) => {
  test("an admin adds a site, restyles it, and sees a verification in the chart", async () => {
    const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    await logIn(page, await startServer());
    await page.getByLabel("Name", { exact: true }).fill("Blog");
    await page.getByLabel("Host names").fill("blog.test");
    await press(page, "Add site");
    await press(page, "Copy Secret");
    await page.getByRole("textbox", { name: "Secret" }).fill(await page.evaluate(() => navigator.clipboard.readText()));
    await press(page, "Test these keys");
    await page.getByText("These keys work.").waitFor();

    await page.getByRole("link", { name: "Settings" }).click();
    const preview = page.frameLocator("#preview");
    const background = () => styleOf(preview.locator("[part=box]"), "backgroundColor");
    const light = await background();
    await page.getByLabel("Theme").selectOption("dark");
    await expect.poll(background).not.toBe(light);
    await page.getByLabel("CSS", { exact: true }).fill("button { letter-spacing: 3px }");
    expect(await styleOf(preview.getByText("Post comment"), "letterSpacing")).toBe("3px");
    expect(await styleOf(page.getByText("Save changes"), "letterSpacing")).toBe("normal");

    await page.getByLabel("Kind").selectOption("work");
    await page.getByLabel("Difficulty").selectOption("easy");
    await press(page, "Save changes");
    await page.getByText("The settings are saved.").waitFor();
    await reach(preview, "solved");
    expect(await background()).not.toBe(light);
    await press(preview, "Post comment");
    await preview.getByText("Verified.").waitFor();

    await page.getByRole("link", { name: "Activity" }).click();
    await page.getByRole("img", { name: /Issued and passed.* 1 passed/ }).waitFor();
    expect(await page.locator("rect.passed").count()).toBe(1);
    await press(page, "Log out");
    await page.getByRole("heading", { name: "Log in" }).waitFor();
    expect(errors).toEqual([]);
  }, 60_000);

  test("an admin picks a style, uploads questions and adds an action, and the preview asks the question", async () => {
    const [page, server] = [await newPage(), await startServer()];
    const { siteKey, gate } = await server.addSite();
    await logIn(page, server);
    await page.goto(`${server.url}/console/sites/${siteKey}`);
    await page.getByLabel("Kind").selectOption("question");
    await page.getByLabel("Difficulty").selectOption("hard");
    const sample = page.locator("label", { hasText: "Grid" }).locator("img");
    await expect
      .poll(() => sample.evaluate((img) => [new URL(img.currentSrc).search, img.naturalWidth]), { timeout: 8000 })
      .toEqual(["?style=rect&difficulty=hard", 200]);
    await sample.click();
    await press(page, "Save changes");
    await page.getByText("The settings are saved.").waitFor();
    expect(await page.getByLabel("Grid").isChecked()).toBe(true);

    await page.getByRole("link", { name: "Questions" }).click();
    const [list, file] = [page.getByLabel("Questions and answers"), page.getByLabel("File", { exact: true })];
    const upload = (text) => file.setInputFiles({ name: "q.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await list.fill("Which river? | Avon");
    await upload("x".repeat(600_000));
    expect(await file.evaluate((node) => node.validationMessage)).toContain("limit of 500 KB");
    await upload("question,answer\nWhich river?,");
    await press(page, "Save questions");
    await page.getByText("q.csv, line 2: this question has no answer").waitFor();
    await press(page, "Save questions");
    await page.getByText("This site has 1 question.").waitFor();
    await upload("question,answer\nWhich river?,Afon");
    await page.getByText("Not saved yet").waitFor();
    await Promise.all([page.waitForEvent("load"), press(page, "Save questions")]);
    expect(await list.inputValue()).toBe("Which river? | Avon | Afon");

    await page.getByRole("link", { name: "Actions" }).click();
    await page.getByLabel("Name").fill("login");
    await page.getByLabel("Kind").selectOption("math");
    await press(page, "Add action");
    await page.getByRole("link", { name: "Edit login" }).waitFor();
    expect((await (await gate()).issue({ action: "login" })).kind).toBe("math");
    await page.getByRole("link", { name: "Settings" }).click();
    await page.frameLocator("#preview").getByText("Which river?").first().waitFor();
  }, 60_000);

  test("the page snippet earns a pass on the site's own page", async () => {
    const [page, server] = [await newPage(), await startServer()];
    const { siteKey, gate } = await server.addSite({ hostnames: ["127.0.0.1"] });
    await logIn(page, server);
    await page.goto(`${server.url}/console/sites/${siteKey}/install`);
    const snippet = await page.locator("#snippet-page").textContent();
    await page.goto(await listen(() => html(snippet)));
    await reach(page, "solved");
    const token = await page.locator("[name=captcha_token]").inputValue();
    expect(await (await gate()).verify({ token })).toMatchObject({ ok: true });
  }, 60_000);

  test.each([
    ["light", 1280],
    ["dark", 320],
  ])(
    "every page is accessible and fits, in %s at %i px",
    async (colorScheme, width) => {
      const page = await newPage({ colorScheme, viewport: { width, height: 800 } });
      const server = await startServer({ declared: await declaredSites() });
      const { siteKey } = await server.addSite({ actions: [{ name: "login", challenge: "image", ttl: 120 }] });
      await server.addSite({ name: "Community forum", hostnames: ["forum.test"], mode: "observe" });
      await server.addSite({ name: "Staging", hostnames: ["*.staging.test"], mode: "off" });
      for (let ago = 0; ago < 24; ago++) {
        const hour = (Math.floor(Date.now() / HOUR) - ago) * HOUR;
        for (const [outcome, usual] of Object.entries({ issued: 240, passed: 170, missing: 9, wrong: 18, spent: 4 })) {
          server.services.stats.record(siteKey, outcome, Math.round(usual * (1.5 + Math.sin(ago / 3.5))), hour);
        }
      }
      await logIn(page, server);
      const tabs = ["", "/keys", "/install", "/activity?range=week", "/remove"].map((tab) => `/sites/${siteKey}${tab}`);
      tabs.push(`/sites/${siteKey}/questions`, `/sites/${siteKey}/actions?edit=login`, `/sites/${DECLARED_KEY}`);
      for (const path of ["", ...tabs, "/account", "/login", "/nothing"]) {
        await page.goto(`${server.url}/console${path}`);
        await page.locator("details:not([name])").evaluateAll((all) => all.map((one) => one.setAttribute("open", "")));
        expect(await accessibilityFaults(page), path).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(width);
      }
    },
    180_000,
  );
});
