import { describe, expect, test } from "vitest";
import { image, work } from "../../src/index.ts";
import { answerField, describeBrowser, reach, typeAnswer } from "../support/browser.ts";
import { SENDERS, startSenderSite } from "../support/senders.ts";

const KINDS = { work: work({ bits: 4 }), "a picture": image() };
const CASES = Object.keys(KINDS).flatMap((kind) => ["inline", "checkbox", "invisible"].map((mode) => [mode, kind]));

describeBrowser("a form that is sent, fails validation and is sent again", (newPage) => {
  describe.each(Object.keys(SENDERS))("by %s", (name) => {
    test.each(CASES)("passes twice, %s, with %s", async (mode, kind) => {
      const sender = SENDERS[name];
      const site = await startSenderSite(sender, { challenge: KINDS[kind] }, mode);
      const page = await newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      await page.goto(site.url);
      const press = () => page.getByRole("button", { name: "Send" }).click();
      const shows = (text) => page.locator("output", { hasText: text }).waitFor();

      /** Does what the widget asks and no more. Where it asks nothing, the form is sent at once. */
      async function checkAndSend(comment) {
        await page.getByLabel("Comment").fill(comment);
        if (mode === "checkbox") {
          await reach(page, "idle");
          await page.getByRole("checkbox").click();
        }
        if (kind === "work") return press();
        if (mode === "invisible" && !sender.solveFirst) {
          await press();
          return typeAnswer(page, site.answer);
        }
        // An invisible widget that is yet to learn that its pass is spent starts at the next key press.
        await expect
          .poll(() =>
            page
              .getByLabel("Comment")
              .fill(comment)
              .then(() => answerField(page).isVisible()),
          )
          .toBe(true);
        await typeAnswer(page, site.answer);
        return press();
      }

      await checkAndSend("first");
      await shows("sent 1");
      await checkAndSend("bad");
      await shows("invalid");
      // The visitor is not asked again: the pass is unspent. Only Turbo's new checkbox has to be ticked for work.
      await page.getByLabel("Comment").fill("second");
      if (name === "Turbo" && mode === "checkbox" && kind === "work") await page.getByRole("checkbox").click();
      if (kind !== "work") await reach(page, "solved");
      await press();
      await shows("sent 2");
      expect([site.verdicts, errors]).toEqual([["ok", "ok"], []]);
    });
  });
});
