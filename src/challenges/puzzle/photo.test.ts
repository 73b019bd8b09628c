import { expect, test } from "vitest";
import { photo } from "../../../tests/support/puzzles.ts";
import { reducePhoto } from "./photo.ts";

const colorsOf = ({ pixels, palette }) => [...pixels].map((index) => palette[index]);

test("a photo covers the size, and loses the same on both sides", () => {
  const banded = photo(400, 100, (x) => (x >= 150 && x < 250 ? [0, 128, 0] : [255, 0, 0]));
  expect(new Set(colorsOf(reducePhoto(banded, 50, 50, 16)))).toEqual(new Set([0x008000]));
});

test("fine detail is averaged, and what is transparent becomes white", () => {
  const chequered = photo(80, 80, (x, y) => ((x + y) % 2 ? [0, 0, 0] : [200, 200, 200]));
  expect(reducePhoto(chequered, 40, 40, 16).palette).toEqual([0x646464]);
  expect(reducePhoto({ width: 8, height: 8, data: new Uint8Array(256) }, 16, 16, 16).palette).toEqual([0xffffff]);
});

test("a smooth photo keeps its colours closely", () => {
  const smooth = photo(200, 200, (x, y) => [x, y, 90]);
  const raster = reducePhoto(smooth, 200, 200, 240);
  const errors = colorsOf(raster).map((color, at) => Math.abs((color >> 16) - (at % 200)));
  expect(raster.palette).toHaveLength(240);
  expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(5);
});
