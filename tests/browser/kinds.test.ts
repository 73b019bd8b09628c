import { expect, test } from "vitest";
import { audio, hidden, icons, image, math, question } from "../../src/index.ts";
import { answerField, describeBrowser, form, reach, send, typeAnswer, visitor } from "../support/browser.ts";
import { word } from "../support/gates.ts";

async function pickIcons(page, answer) {
  for (const [row, index] of answer.split(",").entries()) {
    await page.getByRole("button", { name: `Row ${row + 1}, icon ${Number(index) + 1}` }).click();
  }
  await page.getByRole("button", { name: "Check" }).click();
}

const trapOf = (page, site) => page.locator(`[name=${site.issued.at(-1).hidden.trap}]`);

describeBrowser("each kind", (newPage) => {
  async function visit(options) {
    const visited = await visitor(newPage)(options);
    await reach(visited.page, "ready");
    return visited;
  }

  test.each([image, math, question, audio])("%o is failed, then passed", async (kind) => {
    const { site, page } = await visit({ gate: { challenge: kind() } });
    await typeAnswer(page, "99999");
    await page.getByText("That answer was not right").waitFor();
    await typeAnswer(page, site.answer);
    expect(await send(page)).toBe("ok");
  });

  test.each([0.67, 2])("icons are failed, then passed, at a zoom of %d in a 250 px box", async (zoom) => {
    const narrow = (widget) => `<div style="width:250px;zoom:${zoom}">${form(widget)}</div>`;
    const { site, page } = await visit({ gate: { challenge: icons() }, page: narrow });
    const [picture, box] = [page.locator("postern-captcha img"), page.locator("main > div")];
    await picture.evaluate((img) => img.decode());
    expect((await picture.boundingBox()).width).toBeLessThan((await box.boundingBox()).width);

    // The answer names the first copy of each rarest icon; a blind pick may win, so try until one loses.
    const failure = page.getByText("That answer was not right");
    while (!(await failure.isVisible())) {
      await page.locator("postern-captcha").evaluate((widget) => widget.reset());
      await reach(page, "ready");
      await pickIcons(
        page,
        (await site.answer()).replace(/\d/g, (index) => (index === "0" ? "1" : "0")),
      );
      await failure.or(page.getByText("Verified")).waitFor();
    }
    await pickIcons(page, await site.answer());
    expect(await send(page)).toBe("ok");
  });

  test("a visitor goes from a picture to sound, hears it and gets in, by keyboard alone", async () => {
    const { site, page } = await visit({ gate: { challenge: image(), rateLimit: { alternativeWait: 1 } } });
    const listen = page.getByRole("button", { name: "Listen instead" });
    for (let tabs = 0; tabs < 9 && !(await listen.evaluate((button) => button.matches(":focus"))); tabs++) {
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Play the sound" }).waitFor();
    await page.keyboard.press("Enter");
    await expect.poll(() => page.locator("audio").evaluate((sound) => sound.currentTime)).toBeGreaterThan(0);
    await page.keyboard.type(`${await site.answer()}\n`);
    await reach(page, "solved");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await page.locator("#result").textContent()).toBe("ok");
    expect(site.posts[0].verdict.kind).toBe("audio");
  });

  test("the hidden check passes untouched, and a quick visitor is held instead of refused", async () => {
    const { page } = await visit({ gate: { challenge: hidden({ minTime: 1.5 }) } });
    expect(await send(page)).toBe("ok");
  });

  test("a filled trap fails; a person whose browser filled it loses nothing", async () => {
    const { site, page } = await visit({ gate: { challenge: hidden() } });
    const spring = () => trapOf(page, site).evaluate((trap) => Object.assign(trap, { value: "filled" }));
    await spring();
    await page.evaluate(() => document.forms[0].submit());
    expect(await page.locator("#result").textContent()).toBe("wrong");

    await page.goto(site.url);
    await reach(page, "ready");
    await page.getByLabel("Comment").fill("kept");
    await spring();
    expect(await send(page)).toBe("ok");
    expect(site.posts[1].fields.get("comment")).toBe("kept");
  });

  test("the trap is never seen, focused or announced, under a strict policy and right to left", async () => {
    const headers = { "content-security-policy": "default-src 'self'" };
    const { site, page } = await visit({ gate: { challenge: hidden() }, headers, root: 'lang="en" dir="rtl"' });
    expect(await trapOf(page, site).isVisible()).toBe(false);
    expect(await trapOf(page, site).getAttribute("name")).toMatch(/^x\d+$/);
    await page.getByLabel("Comment").press("Tab");
    expect(await page.evaluate(() => document.activeElement.textContent)).toBe("Send");
    expect((await page.locator("form").ariaSnapshot()).match(/textbox/g)).toHaveLength(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  });

  test("the widget sends the CSRF token with each request", async () => {
    const gate = { challenge: word(), csrf: true, session: () => "ada" };
    const { page } = await visit({ gate });
    await answerField(page).fill("sesame");
    expect(await send(page)).toBe("ok");
  });
});
