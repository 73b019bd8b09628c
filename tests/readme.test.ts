import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeBrowser } from "./support/browser.ts";
import { startApp } from "./support/run.ts";

const samples = [...readFileSync("README.md", "utf8").matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);

describeBrowser("the README", (newPage) => {
  test("its sample lets a browser in, and refuses a replay and a bare post", async () => {
    expect(samples).toHaveLength(1);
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
