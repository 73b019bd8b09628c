import fc from "fast-check";
import { expect, test } from "vitest";
import { createRaster } from "../raster.ts";
import { wholeRaster } from "./clip.ts";
import { drawEllipse } from "./ellipse.ts";
import { drawLine } from "./line.ts";
import { quicksort } from "./polygon.ts";

test("quicksort sorts the given range and no more", () => {
  const sorts = (list) => {
    const values = Float64Array.from([99, ...list, -99]);
    quicksort(values, 1, list.length);
    expect([...values]).toEqual([99, ...list.toSorted((a, b) => a - b), -99]);
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 60, size: "max" }), sorts), { seed: 1 });
});

test.each([1, 2, 3, 4, 7])("lines and ellipses can be %i pixels thick", (thickness) => {
  const raster = createRaster(60, 60, []);
  const pen = { color: 1, thickness };
  drawLine(raster, wholeRaster(raster), 0, 5, 59, 5, pen);
  drawEllipse(raster, wholeRaster(raster), { x: 30, y: 35, xradius: 20, yradius: 15 }, pen);
  expect(raster.pixels.filter((color, at) => color && at % 60 === 30)).toHaveLength(3 * thickness);
});
