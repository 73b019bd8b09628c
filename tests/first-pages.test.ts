// The manual's first pages, run as they are written. tests/wordpress/install.test.ts follows the one for WordPress.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installation } from "./server/processes.ts";
import { describeBrowser, reach } from "./support/browser.ts";
import { describeWith, findProgram } from "./support/programs.ts";
import { recipe } from "./support/recipes.ts";
import { freePort, start, startApp } from "./support/run.ts";

const send = (page) => page.getByRole("button", { name: "Send" }).click();

test("the operator's rule allows what the page says", async () => {
  const { cwd, cli } = installation();
  writeFileSync(join(cwd, "postern.yaml"), recipe("docs/start-server.md", "payments"));
  expect((await cli("shield", "explain", "/webhooks/paid")).stdout).toMatch(/^allow, by the rule "payments"/);
});

describeBrowser("a first page", (newPage) => {
  test("the developer's form lets a browser in, and no script", async () => {
    const url = await startApp(["--input-type=module", "-e", recipe("docs/start-app.md", "app.listen")]);
    const page = await newPage();
    await page.goto(url);
    await page.getByLabel("Comment").fill("Hello");
    await send(page);
    await page.getByText("Thank you. You wrote: Hello").waitFor();
    const refusal = await fetch(`${url}/comments`, { method: "POST", body: new URLSearchParams({ text: "spam" }) });
    expect([refusal.status, (await refusal.json()).reason]).toEqual([403, "missing"]);
  });

  describeWith(findProgram("php"), "PHP", "for someone who leaves a vendor", () => {
    test("has a reCAPTCHA form that works with the server", async () => {
      const { cwd, json, serve } = installation();
      const { siteKey, secret } = await json("site", "add", "Shop", "--hostname", "127.0.0.1");
      const form = recipe("docs/start-vendor.md", "g-recaptcha")
        .replace("http://127.0.0.1:3000", (await serve()).url)
        .replace("pk_…", siteKey)
        .replace("sk_…", secret);
      writeFileSync(join(cwd, "index.php"), form);
      const url = `http://127.0.0.1:${await freePort()}`;
      const php = start("php", ["-S", new URL(url).host], { cwd });
      onTestFinished(() => php.stop());
      await php.until(() => fetch(url));

      const page = await newPage();
      await page.goto(url);
      await page.getByRole("checkbox").click();
      await reach(page, "solved");
      await send(page);
      await page.getByText("Thank you").waitFor();
      await page.reload();
      expect(await page.textContent("body")).toBe("Refused");
    });
  });
});
