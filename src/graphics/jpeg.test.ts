import { expect, test } from "vitest";
import { encodeJpeg } from "./jpeg.ts";
import { createRaster } from "./raster.ts";

const raster = createRaster(50, 30, [0x102030, 0xffeedd]);
raster.pixels.set(raster.pixels.map((_, i) => (i % 7) % 2));

test("a lower quality makes a smaller file", () => {
  expect(encodeJpeg(raster, 10).length).toBeLessThan(encodeJpeg(raster, 95).length);
});

test.each([0, 101, 0.8, Number.NaN])("quality %d is refused", (quality) => {
  expect(() => encodeJpeg(raster, quality)).toThrow(RangeError);
});
