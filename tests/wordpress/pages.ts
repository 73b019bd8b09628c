// What the WordPress suites do in a browser.
import { expect } from "vitest";
import { describeBrowser } from "../support/browser.ts";
import { describeWordPress, PASSWORD } from "../support/wordpress.ts";

/** A suite with WordPress and a browser. `body` gets the site, and `open(path, contextOptions)` for a new visitor. */
export function describeSite(title, body, options = {}) {
  describeBrowser(title, (newPage) => {
    const suite = (wp) =>
      body(wp, async (path, context) => {
        const page = await newPage(context);
        page.context().setDefaultTimeout(30_000);
        await page.goto(wp.url + path);
        return page;
      });
    describeWordPress("on WordPress", suite, options);
  });
}

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

/** Waits until the page shows a text. */
export async function sees(page, text) {
  await expect.poll(() => page.getByText(text).first().isVisible(), { message: String(text) }).toBe(true);
}

/** Fills in the fields with these ids. */
export async function fill(page, values) {
  for (const [id, value] of Object.entries(values)) await page.locator(`#${id}`).fill(value);
}

export async function sendLogin(page) {
  // The login page moves the focus after a moment, which would send typed text to the wrong field.
  await page.evaluate((password) => {
    document.querySelector("[name=log]").value = "admin";
    document.querySelector("[name=pwd]").value = password;
  }, PASSWORD);
  await press(page, "Log In");
}

export async function logInAsAdmin(page) {
  await sendLogin(page);
  await page.locator("#wpadminbar").waitFor();
}

export async function sendComment(page, text) {
  await fill(page, { comment: text, author: "Ann", email: "ann@example.test" });
  await press(page, "Post Comment");
}

/** Uploads the plugin on the page that `page` shows, and activates it. */
export async function installZip(page, file, activate) {
  await page.locator("#pluginzip").setInputFiles(file);
  await press(page, "Install Now");
  await page.getByRole("link", { name: activate, exact: true }).click();
  await page.getByRole("link", { name: "Open Postern’s settings" }).click();
}

export async function saveKeys(page, { url, siteKey, secret }) {
  if (url) await page.getByLabel("Server address").fill(url);
  await page.getByLabel("Site key").fill(siteKey);
  await page.getByLabel("Secret").fill(secret);
  await save(page);
}

export async function save(page) {
  await Promise.all([page.waitForEvent("load"), press(page, "Save Changes")]);
}
