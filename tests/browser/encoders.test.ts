import { build } from "esbuild";
import { expect, test } from "vitest";
import { describeBrowser } from "../support/browser.ts";

const { outputFiles } = await build({
  stdin: { contents: 'export * from "./gif.ts"; export * from "./jpeg.ts";', resolveDir: "src/graphics" },
  bundle: true,
  write: false,
  globalName: "encoders",
});

describeBrowser("encoders bundled for a browser", (newPage) => {
  test.each([
    ["encodeGif", 0],
    ["encodeJpeg", 8],
  ])("Chromium reads what %s writes, each channel within %i", async (name, tolerance) => {
    const page = await newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const { error, ...rest } = await page.evaluate(async (name) => {
      const [width, height, palette] = [61, 35, [0xaa0000, 0x55ff55, 0x0000aa, 0xffffff]];
      const pixels = new Uint8Array(width * height).map((_, i) => (i % width > 20 ? 1 : 0) + (i > width * 13 ? 2 : 0));
      const picture = await createImageBitmap(new Blob([encoders[name]({ width, height, pixels, palette }, 100)]));
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context.drawImage(picture, 0, 0);
      const wanted = [...pixels].flatMap((i) => [palette[i] >> 16, (palette[i] >> 8) & 255, palette[i] & 255, 255]);
      const { data } = context.getImageData(0, 0, width, height);
      const error = Math.max(...wanted.map((value, i) => Math.abs(value - data[i])));
      return { error, width: picture.width, height: picture.height, leavesBuffer: "Buffer" in globalThis };
    }, name);
    expect(rest).toEqual({ width: 61, height: 35, leavesBuffer: false });
    expect(error).toBeLessThanOrEqual(tolerance);
  });
});
