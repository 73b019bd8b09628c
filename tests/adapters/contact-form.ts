// What each framework's example must do. They all have the same contact form.
import { expect, test } from "vitest";
import { SERVER, WIDGET } from "../../src/locales/en.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, reach, tokenIn } from "../support/browser.ts";
import { rawRequest } from "./client.ts";

const MESSAGE = '<i>Leeks</i> & "beans"';

/** Posts a form without a token, as one of the site's own pages would. */
export function postWithoutToken(origin, path, headers = {}) {
  const form = { origin, "content-type": "application/x-www-form-urlencoded" };
  return rawRequest(origin, { method: "POST", path, headers: { ...form, ...headers } }, "message=Buy");
}

export async function sendMessage(page, message) {
  if (message) await page.getByLabel("Message").fill(message);
  await page.getByRole("button", { name: /^(?:Send|Continue)$/ }).click();
}

/**
 * `origin()` is where the example runs, and `form` the path of its page. `refused` lists the spellings of the form's
 * target that lead to its handler, and `others` gives the framework's own status for those that do not.
 */
export function contactFormTests(title, { origin, form = "/", refused, others }) {
  test(`${title} refuses a post without a token under every spelling of its path`, async () => {
    const outcomes = {};
    for (const path of [...refused, ...Object.keys(others)]) {
      const { status, text } = await postWithoutToken(origin(), path, { accept: "text/html" });
      outcomes[path] = status === 403 && text.includes(WIDGET.missing) ? "refused" : status;
      // Where `onFailure` is "challenge", the page asks instead of complaining.
      if (status === 403 && text.includes(SERVER.pageKept)) outcomes[path] = "refused";
      expect(text, path).not.toContain("Thank you");
    }
    expect(outcomes).toEqual({ ...Object.fromEntries(refused.map((path) => [path, "refused"])), ...others });
  });

  describeBrowser(`${title} in a browser`, (newPage) => {
    test("takes a message, shows a refusal with the message kept, and takes it at the second sending", async () => {
      const page = await newPage();
      page.setDefaultTimeout(30_000);
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      const thanks = (message) => page.getByText(`Thank you. You wrote: ${message}`, { exact: true }).waitFor();

      await page.goto(origin() + form);
      await page.getByLabel("Message").fill("Hello");
      await reach(page, "solved");
      const pass = await tokenIn(page);
      await sendMessage(page);
      await thanks("Hello");

      await page.goto(origin() + form);
      await page.getByLabel("Message").fill(MESSAGE);
      await reach(page, "solved");
      await page.locator("postern-captcha").evaluate((widget, pass) => widget.reset({ pass, expiresIn: 60 }), pass);
      await sendMessage(page);
      await page.getByRole("alert").getByText(SERVER.spent).waitFor();
      expect(await page.locator("[name=message]").inputValue()).toBe(MESSAGE);
      expect(await accessibilityFaults(page)).toEqual([]);

      await sendMessage(page);
      await thanks(MESSAGE);
      expect(errors).toEqual([]);
    }, 120_000);
  });
}
