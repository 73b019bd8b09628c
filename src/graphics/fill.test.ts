import { expect, test } from "vitest";
import { fillOutline } from "./fill.ts";
import { type Outline, scaleAndMove } from "./outline.ts";
import { createRaster } from "./raster.ts";

/** With 100 shades, a pixel's value is its coverage in per cent. */
const ink = { first: 1, shades: 100, ranks: Array.from({ length: 101 }, (_, i) => i) };

function filled(width: number, height: number, ...outlines: Outline[]): number[] {
  const raster = createRaster(width, height, []);
  for (const outline of outlines) fillOutline(raster, outline, ink);
  return [...raster.pixels];
}

test("each pixel is shaded by the area that is covered", () => {
  expect(filled(3, 1, [[0.5, 0, 2.25, 0, 2.25, 1, 0.5, 1]])).toEqual([50, 100, 25]);
  expect(filled(2, 1, [[0, 0, 2, 1, 0, 1]])).toEqual([75, 25]);
});

test("a contour that winds the other way cuts a hole", () => {
  const ring = [
    [0, 0, 3, 0, 3, 3, 0, 3],
    [1, 1, 1, 2, 2, 2, 2, 1],
  ];
  expect(filled(3, 3, ring)).toEqual([100, 100, 100, 100, 0, 100, 100, 100, 100]);
});

test("either way round, and however often contours overlap, a shape gets the same shades", () => {
  const clockwise = [0.5, 0, 3, 0, 3, 1, 0.5, 1];
  const inner = [1, 0, 2, 0, 2, 1, 1, 1];
  expect(filled(4, 1, [[0.5, 1, 3, 1, 3, 0, 0.5, 0]])).toEqual([50, 100, 100, 0]);
  expect(filled(4, 1, [clockwise, inner])).toEqual([50, 100, 100, 0]);
  expect(filled(4, 1, [clockwise, inner, inner, inner])).toEqual([50, 100, 100, 0]);
});

test("a soft edge leaves no seam on a solid shape", () => {
  expect(filled(1, 1, [[0, 0, 1, 0, 1, 1, 0, 1]], [[0, 0, 1, 1, 0, 1]])).toEqual([100]);
});

test("clipping does not change the pixels that remain", () => {
  const shape = [[-7.3, 3.1, 4.2, -5.4, 17.7, 6.3, 3.4, 14.9, 5.1, 4.4]];
  const clipped = filled(10, 10, shape);
  scaleAndMove(shape, 1, 10, 10);
  const whole = filled(30, 30, shape).filter((_, i) => Math.floor(i / 300) === 1 && Math.floor((i % 30) / 10) === 1);
  expect(Math.max(...clipped.map((value, i) => Math.abs(value - whole[i])))).toBeLessThanOrEqual(1);
});

test.each([Number.NaN, Infinity, 1e300, -1e12])("a coordinate of %d does not spoil the next shape", (wild) => {
  filled(3, 2, [[0, 0, wild, 1, 1, wild, 2, 2]]);
  expect(filled(3, 2, [[0, 0, 3, 0, 3, 2, 0, 2]])).toEqual(new Array(6).fill(100));
});
