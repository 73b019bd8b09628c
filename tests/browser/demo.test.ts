import { expect, test } from "vitest";
import { createDemo } from "../../src/server/demo/app.ts";
import { answerFor } from "../../src/testing/index.ts";
import { describeBrowser, reach, typeAnswer } from "../support/browser.ts";
import { startServer } from "../support/server.ts";

describeBrowser("the demo", (newPage) => {
  test("a visitor fails once, then signs up; the replayed request is refused", async () => {
    const { url, services } = await startServer({ demo: true });
    const { gate } = createDemo({ ...services.gateOptions, prefix: "demo" });
    const page = await newPage();
    const nextChallenge = async () => (await page.waitForResponse(/\/captcha\?/)).json();
    await page.goto(`${url}/?kind=image`);
    await page.getByLabel("Name").fill("<b>Ada</b>");
    await page.getByLabel("Email").fill("ada@example.com");

    await reach(page, "ready");
    const [second] = await Promise.all([nextChallenge(), typeAnswer(page, "wrong")]);
    await page.getByText("That answer was not right").waitFor();
    await typeAnswer(page, await answerFor(gate, second));
    await reach(page, "solved");
    const [post] = await Promise.all([
      page.waitForRequest(/signup/),
      page.getByRole("button", { name: "Sign up" }).click(),
    ]);
    expect(await page.locator("h2").textContent()).toBe("Welcome, <b>Ada</b>");

    const replay = await fetch(post.url(), { method: "POST", headers: post.headers(), body: post.postData() });
    expect(replay.status).toBe(403);
    expect(await replay.text()).toContain("already used");
  });
});
