import { expect, test } from "vitest";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser } from "../support/browser.ts";
import { startApp } from "../support/run.ts";
import { clientFor } from "./client.ts";

const MARKUP = "<i>Leeks</i> & beans";

async function submit(page, fields, button) {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).pressSequentially(value);
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: button }).click()]);
}

describeBrowser("the examples", (newPage) => {
  async function open(name) {
    const url = await startApp([`examples/${name}/server.js`]);
    const page = await newPage();
    page.setDefaultTimeout(30_000);
    await page.goto(url);
    expect(await accessibilityFaults(page)).toEqual([]);
    return { page, client: clientFor(url) };
  }

  test("Express signs up, holds a robot's comment, and remembers a login challenge", async () => {
    const { page, client } = await open("express");
    expect((await client.post("/signup", { name: "Robot", password: "12345678" })).status).toBe(403);
    expect((await client.post("/comments", { text: MARKUP })).headers.get("location")).toBe("/?held");
    expect((await client.get("/")).text).not.toContain("Leeks");

    await page.getByRole("link", { name: "Sign up" }).click();
    await submit(page, { Name: "Ada", Password: "runner beans" }, "Sign up");
    await page.getByRole("link", { name: "Moderation" }).click();
    await submit(page, {}, "Publish");
    await submit(page, {}, "Log out");
    expect(await page.locator("article p").textContent()).toBe(MARKUP);

    await page.getByRole("link", { name: "Log in" }).click();
    await submit(page, { Name: "Ada", Password: "broad beans" }, "Log in");
    expect(await page.locator("postern-captcha").count()).toBe(0);
    await submit(page, { Password: "runner beans" }, "Log in");
    expect(await page.locator("nav").textContent()).toContain("Log out Ada");
  });

  test("Hono takes a message, and turns a robot away", async () => {
    const { page, client } = await open("hono");
    expect((await client.post("/contact", { message: "Buy" })).status).toBe(403);
    expect((await client.get("/address")).status).toBe(303);
    await submit(page, { Message: MARKUP }, "Send");
    expect(await page.locator("p").last().textContent()).toBe(MARKUP);
  });
});
