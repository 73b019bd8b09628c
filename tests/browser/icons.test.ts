import { expect, test } from "vitest";
import { icons } from "../../src/index.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, reach, visitor } from "../support/browser.ts";

describeBrowser("icons()", (newPage) => {
  test.each([
    ["normal", "light", 40],
    ["compact", "dark", 24],
  ])(
    "at %s size in %s colours, each icon is a button of %d px, and only the chosen one has a tick",
    async (size, colorScheme, least) => {
      const context = { viewport: { width: 320, height: 640 }, colorScheme };
      const { page } = await visitor(newPage)({ gate: { challenge: icons() }, html: { size } }, { context });
      await reach(page, "ready");
      await page.locator("postern-captcha img").evaluate((img) => img.decode());
      const choices = page.locator("[part=choice]");
      const sides = await choices.evaluateAll((all) => all.flatMap((each) => [each.offsetWidth, each.offsetHeight]));
      expect(Math.min(...sides)).toBeGreaterThanOrEqual(least);

      await choices.nth(0).click();
      await choices.nth(2).click();
      const ticked = choices.filter({ has: page.locator("svg:visible") });
      expect(await ticked.evaluateAll((all) => all.map((each) => each.ariaLabel))).toEqual(["Row 1, icon 3"]);
      expect(await accessibilityFaults(page)).toEqual([]);
    },
  );
});
