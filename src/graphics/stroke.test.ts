import { expect, test } from "vitest";
import { createRaster } from "./raster.ts";
import { drawDot, drawStroke } from "./stroke.ts";

/** With 100 shades, a pixel's value is its coverage in per cent. */
const ink = { first: 1, shades: 100, ranks: Array.from({ length: 101 }, (_, i) => i) };

function stroked(width, height, path, thickness) {
  const raster = createRaster(width, height, []);
  drawStroke(raster, path, thickness, () => ink);
  return [...raster.pixels];
}

test("a stroke is as thick lying as standing, whichever way it runs", () => {
  const across = [0, 50, 100, 50, 0];
  expect(stroked(1, 5, [-9, 2.5, -5, 2.5, 5, 2.5, 9, 2.5], 2)).toEqual(across);
  expect(stroked(1, 5, [9, 2.5, 5, 2.5, -5, 2.5, -9, 2.5], 2)).toEqual(across);
  expect(stroked(5, 1, [2.5, -9, 2.5, -5, 2.5, 5, 2.5, 9], 2)).toEqual(across);
});

test("a ring has no gap where it turns steep", () => {
  const ring = Array.from({ length: 40 }, (_, i) => [30 + 22 * Math.cos(i / 5), 30 + 22 * Math.sin(i / 5)]).flat();
  const offCentre = (i) => Math.abs(Math.hypot((i % 60) - 29.5, Math.floor(i / 60) - 29.5) - 22);
  const pixels = stroked(60, 60, ring, 6);
  expect(Math.min(...pixels.filter((_, i) => offCentre(i) < 2))).toBeGreaterThan(90);
  expect(Math.max(...pixels.filter((_, i) => offCentre(i) > 4.5))).toBe(0);
});

test("what runs off one side does not come back at the other", () => {
  expect(stroked(4, 2, [4, -9, 4, -5, 4, 5, 4, 9], 2)).toEqual([0, 0, 0, 100, 0, 0, 0, 100]);
  const raster = createRaster(6, 3, []);
  drawDot(raster, 6, 1.5, 1.5, ink);
  expect([raster.pixels[11], raster.pixels[6], raster.pixels[12]]).toEqual([100, 0, 0]);
});
