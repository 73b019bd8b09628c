import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeBrowser } from "./support/browser.ts";
import { runModule, startApp } from "./support/run.ts";

const samples = [...readFileSync("README.md", "utf8").matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);

test("the README's second sample runs with its imports, and there is no third", async () => {
  const env = { ...process.env, TURNSTILE_SITE_KEY: "a site key", TURNSTILE_SECRET: "a secret" };
  expect([samples.length, await runModule(samples[1], { env })]).toEqual([2, "Type the characters in the picture"]);
});

describeBrowser("the README", (newPage) => {
  test("its sample lets a browser in, and refuses a replay and a bare post", async () => {
    const url = await startApp(["--input-type=module", "-e", samples[0]]);
    const page = await newPage();
    await page.goto(url);
    const [post] = await Promise.all([
      page.waitForRequest((request) => request.isNavigationRequest()),
      page.getByRole("button", { name: "Send" }).click(),
    ]);
    await page.getByText("Thank you").waitFor();

    const headers = { ...(await post.allHeaders()), accept: "application/json" };
    const replay = await fetch(url, { method: "POST", headers, body: post.postData() });
    expect([replay.status, (await replay.json()).reason]).toEqual([403, "spent"]);
    expect((await fetch(url, { method: "POST" })).status).toBe(403);
  });
});
