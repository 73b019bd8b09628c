import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { describeBrowser } from "../support/browser.ts";

const [WHITE, BLUE, RED] = [0xffffff, 0x0000aa, 0xaa0000];

/** Starts the example as its users do. All coordinates are the screen's, whatever the canvas's size. */
async function openPad(page) {
  const server = spawn(process.execPath, ["examples/graphics/sketch-pad/serve.mjs"], {
    env: { ...process.env, PORT: "0" },
  });
  onTestFinished(() => void server.kill());
  await page.goto(String(await once(server.stdout, "data")).match(/http\S+/)[0]);
  const canvas = page.locator("canvas");
  const box = await canvas.boundingBox();
  const move = (x, y) =>
    page.mouse.move(box.x + ((x + 0.5) * box.width) / 640, box.y + ((y + 0.5) * box.height) / 480, { steps: 3 });
  const read = (element, [x, y]) => [...element.getContext("2d").getImageData(x, y, 1, 1).data];
  return {
    async drag([start, ...rest], button = "left") {
      await move(...start);
      await page.mouse.down({ button });
      for (const point of rest) await move(...point);
      await page.mouse.up({ button });
      await move(40, 300);
    },
    colorAt: (x, y) => expect.poll(async () => Buffer.from(await canvas.evaluate(read, [x, y])).readUIntBE(0, 3)),
  };
}

describeBrowser("the sketch pad", (newPage) => {
  test.each([1300, 500])("draws and erases under the pointer in a window %i pixels wide", async (width) => {
    const { drag, colorAt } = await openPad(await newPage({ viewport: { width, height: 900 } }));
    await drag([
      [200, 200],
      [400, 200],
    ]);
    await colorAt(300, 200).toBe(BLUE);
    await colorAt(300, 204).toBe(WHITE);
    await drag(
      [
        [300, 150],
        [300, 250],
      ],
      "right",
    );
    await colorAt(300, 200).toBe(WHITE);
    await colorAt(250, 200).toBe(BLUE);
  });

  test("a box dragged off the canvas ends at the paper's edge, and is saved and cleared", async () => {
    const page = await newPage();
    const { drag, colorAt } = await openPad(page);
    await drag([[40, 160]]);
    await drag([[245, 455]]);
    await drag([
      [300, 100],
      [400, 200],
      [700, 300],
    ]);
    await colorAt(627, 250).toBe(RED);
    await colorAt(400, 150).toBe(WHITE);

    const [download] = await Promise.all([page.waitForEvent("download"), drag([[40, 410]])]);
    const { width, height, data } = PNG.sync.read(readFileSync(await download.path()));
    expect([width, height, data.readUIntBE((200 * width + 531) * 4, 3)]).toEqual([532, 376, RED]);
    await drag([[40, 365]]);
    await colorAt(627, 250).toBe(WHITE);
  });
});
