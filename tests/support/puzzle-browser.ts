import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { accessibilityFaults } from "./axe.ts";
import { describeBrowser, form, reach, send, startSite, visitor } from "./browser.ts";
import { describeEngines } from "./engines/suite.ts";
import { redOverBlue } from "./puzzles.ts";

const STRICT = {
  "content-security-policy": "default-src 'self'; require-trusted-types-for 'script'; trusted-types postern",
};
const PHONE = { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };
const zoomed = (zoom) => (widget) => `<div style="width:250px;zoom:${zoom}">${form(widget)}</div>`;

/** Site options, then the browser's. */
const SURROUNDINGS = {
  "under a strict policy": [{ headers: STRICT }, { hasTouch: true }],
  "at 320 px, right to left": [{ root: 'lang="ar" dir="rtl"' }, PHONE],
  "at a zoom of 0.67": [{ page: zoomed(0.67) }, { hasTouch: true }],
  "at a zoom of 2": [{ page: zoomed(2) }, { hasTouch: true, viewport: { width: 800, height: 1000 } }],
};

const part = (page, name) => page.locator(`postern-captcha [part=${name}]`);
const positionOf = async (page) => Number(await part(page, "slider").inputValue());

/** From the picture's pixels to the page's. */
async function onPage(page, [x, y]) {
  const box = await part(page, "puzzle").boundingBox();
  return { x: box.x + (x * box.width) / 560, y: box.y + (y * box.width) / 560 };
}

/** Presses at the first place and lets go at the last, by finger on a phone and otherwise by mouse. */
async function dragAlong(page, places) {
  const points = await Promise.all(places.map((place) => onPage(page, place)));
  if (page.viewportSize().width > 320) {
    for (const [index, { x, y }] of points.entries()) {
      await page.mouse.move(x, y);
      if (index === 0) await page.mouse.down();
    }
    return page.mouse.up();
  }
  const session = await page.context().newCDPSession(page);
  for (const [index, point] of points.entries()) {
    await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints: [point] });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/**
 * Solves and fails a puzzle in every way. `dragPath(steps)` gives the places in the picture, from press to release,
 * that move it so far from its start, and `tapPlace(steps)` the one place that does.
 */
export function describePuzzle(create, { dragPath, tapPlace, plainOptions = {} }) {
  /** Each moves the puzzle from its start to a step, and confirms. */
  const WAYS = {
    async drag(page, target) {
      await dragAlong(page, dragPath(target));
      await expect.poll(() => positionOf(page)).toBe(target);
      await part(page, "button").click();
    },
    async "taps alone"(page, target) {
      // The track brings it near, and the step buttons the rest of the way.
      const track = await part(page, "slider").boundingBox();
      await page.touchscreen.tap(track.x + track.width * (0.1 + target / 95), track.y + track.height / 2);
      for (let at = await positionOf(page); at !== target; at = await positionOf(page)) {
        await part(page, "step")
          .nth(Number(at < target))
          .tap();
      }
      await part(page, "button").tap();
    },
    async "keyboard alone"(page, target) {
      while (!(await part(page, "slider").evaluate((slider) => slider.matches(":focus"))))
        await page.keyboard.press("Tab");
      for (let step = 0; step <= target; step++) await page.keyboard.press("ArrowRight");
      await page.keyboard.press("ArrowLeft");
      await page.keyboard.press("Enter");
    },
  };

  describeEngines(`${create().name}()`, (open) => {
    test("it shows its moving part, and is solved", async () => {
      const site = await startSite({ gate: { challenge: create() }, headers: STRICT });
      const browser = await open(site.url);
      const middleAlpha = () => {
        const canvas = document.querySelector("postern-captcha").shadowRoot?.querySelector("canvas");
        const column = canvas?.getContext("2d").getImageData(canvas.width / 2, 0, 1, canvas.height).data ?? [];
        return Math.max(0, ...column.filter((_, at) => at % 4 === 3));
      };
      await expect.poll(() => browser.run(middleAlpha), { timeout: 20_000 }).toBe(255);
      await browser.click("postern-captcha >>> [part=puzzle]");
      const stepTo = (target) => {
        const root = document.querySelector("postern-captcha").shadowRoot;
        const position = () => root.querySelector("[part=slider]").valueAsNumber;
        while (position() !== target) root.querySelectorAll("[part=step]")[Number(position() < target)].click();
      };
      await browser.run(stepTo, Number(await site.answer()));
      await browser.click("postern-captcha >>> [part=button]");
      const state = () => document.querySelector("postern-captcha").getAttribute("state");
      await expect.poll(() => browser.run(state), { timeout: 20_000 }).toBe("solved");
    });
  });

  describeBrowser(`${create().name}()`, (newPage) => {
    async function visit(options, context, kind = create()) {
      const visited = await visitor(newPage)({ gate: { challenge: kind }, ...options }, { context });
      await reach(visited.page, "ready");
      await visited.page.locator("postern-captcha img").evaluate((img) => img.decode());
      return { ...visited, answer: async () => Number(await visited.site.answer()) };
    }

    const cases = Object.keys(WAYS).flatMap((way) => Object.keys(SURROUNDINGS).map((where) => [way, where]));
    // Zoom makes no difference to a keyboard.
    test.each(cases.filter(([way, where]) => !(way.includes("keyboard") && where.includes("zoom"))))(
      "is failed, then passed, by %s %s",
      async (way, where) => {
        const { site, page, answer } = await visit(...SURROUNDINGS[where]);
        await WAYS[way](page, (await answer()) + ((await answer()) > 40 ? -2 : 2));
        await page.locator("[role=status].problem").waitFor();
        expect([site.issued.length, await positionOf(page)]).toEqual([2, 0]);
        await WAYS[way](page, await answer());
        await reach(page, "solved");
        expect(await send(page)).toBe("ok");
      },
    );

    test("a tap on the picture places it, the right step makes the picture whole, and only a confirmation sends it", async () => {
      const kind = create({ ...plainOptions, pictures: [redOverBlue()] });
      const { site, page, widget, answer } = await visit({}, { hasTouch: true }, kind);
      /** How many pixels lie in the wrong half for their colour, or have the shade that a gap has on them. */
      async function misplaced() {
        const { data, height, width } = PNG.sync.read(await part(page, "puzzle").screenshot());
        return Array.from({ length: width * height }).filter((_, at) => {
          const [red, green, blue] = data.subarray(at * 4);
          const share = at / width / height;
          const isGap = red === 53 && green === 59;
          return isGap || (share < 0.42 && blue > 200 && red < 50) || (share > 0.58 && red > 200 && blue < 50);
        }).length;
      }
      expect(await misplaced()).toBeGreaterThan(100);
      await part(page, "button").click();
      const { x, y } = await onPage(page, tapPlace(await answer()));
      await page.touchscreen.tap(x, y);
      expect(await positionOf(page)).toBe(await answer());
      expect(await misplaced()).toBeLessThan(20);
      expect([await widget.getAttribute("state"), site.issued.length]).toEqual(["ready", 1]);
      expect(await send(page)).toBe("ok");
    });

    test.each([
      ["light", {}],
      ["dark", { root: 'lang="ar" dir="rtl"' }],
    ])(
      "in %s colours it fits 320 px and the room reserved, and axe-core finds nothing",
      async (colorScheme, options) => {
        const { site, page, widget } = await visit(options, { ...PHONE, colorScheme });
        expect(await accessibilityFaults(page)).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
        // One line more if the prompt wraps, which depends on the system's font.
        const wrapped = (await part(page, "prompt").boundingBox()).height - 19;
        expect(
          Math.abs((await widget.boundingBox()).height - wrapped - site.issued[0].presentation.height),
        ).toBeLessThan(4);
      },
    );
  });
}
