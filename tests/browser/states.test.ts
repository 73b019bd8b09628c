import { expect, test } from "vitest";
import { audio, auto, icons, image, question, work } from "../../src/index.ts";
import { accessibilityFaults } from "../support/axe.ts";
import { describeBrowser, form, reach, typeAnswer, visitor } from "../support/browser.ts";

const never = () => new Promise(() => {});
const at = (state) => (page) => reach(page, state);
const endless = [work({ bits: 24, puzzles: 128 }), image(), audio()];
const puzzles = { challenge: [image(), audio(), question()] };

async function wrong(page) {
  await typeAnswer(page, "?");
  await page.locator(".problem").waitFor();
}

/** Each state: the site that leads to it, and how to get there. */
const STATES = {
  loading: [{ routes: { "/captcha": never } }, at("loading")],
  slow: [{ gate: { challenge: endless } }, (page) => page.getByText("Show a picture").waitFor()],
  checking: [
    { gate: puzzles, routes: { "/captcha/solve": never } },
    (page) => typeAnswer(page, "ABC").then(() => reach(page, "checking")),
  ],
  solved: [{ gate: { challenge: work({ bits: 1 }) } }, at("solved")],
  error: [{ routes: { "/captcha": () => new Response("", { status: 502 }) } }, at("error")],
  checkbox: [{ html: { mode: "checkbox" } }, at("idle")],
  ticked: [
    { gate: { challenge: work({ bits: 1 }) }, html: { mode: "checkbox", size: "compact" } },
    (page) =>
      page
        .getByRole("checkbox")
        .click()
        .then(() => reach(page, "solved")),
  ],
  picture: [{ gate: { challenge: image() } }, at("ready")],
  wrong: [{ gate: puzzles }, wrong],
  compact: [{ gate: puzzles, html: { size: "compact", locale: "fi" } }, at("ready")],
  arabic: [{ gate: puzzles, html: { locale: "ar" } }, wrong],
  sound: [{ gate: { challenge: audio() } }, at("ready")],
  question: [{ gate: { challenge: question() } }, at("ready")],
  icons: [{ gate: { challenge: icons() } }, (page) => page.getByRole("button", { name: "Row 1, icon 2" }).click()],
  waiting: [
    { gate: { challenge: auto().challenges.toReversed().slice(0, 3) } },
    (page) => reach(page, "working").then(() => page.waitForTimeout(500)),
  ],
  scriptless: [{ html: { render: "server" } }, (page) => page.locator("img:visible").waitFor()],
};

// With SCREENSHOTS set to a folder, each state is saved there.
describeBrowser("at 320 px, in light and dark", (newPage) => {
  test.each(Object.keys(STATES))("%s fits, and axe-core finds nothing", async (name) => {
    const [options, arrive] = STATES[name];
    const layout = (markup) => `<meta name="color-scheme" content="light dark">${form(`<p></p>${markup}<p></p>`)}`;
    const context = { viewport: { width: 320, height: 480 } };
    const { page } = await visitor(newPage)(
      { ...options, page: layout },
      { context, before: "delete globalThis.Worker" },
    );
    await arrive(page);
    const backgrounds = new Set();
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const box = page.locator("[part=box], .postern-form");
      backgrounds.add(await box.evaluate((element) => getComputedStyle(element).backgroundColor));
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(await box.evaluate((element) => element.scrollWidth <= element.clientWidth)).toBe(true);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      if (process.env.SCREENSHOTS)
        await box.screenshot({ path: `${process.env.SCREENSHOTS}/${name}-${colorScheme}.png` });
    }
    expect(backgrounds.size).toBe(2);
  });
});
