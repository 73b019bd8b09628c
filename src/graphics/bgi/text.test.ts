import fc from "fast-check";
import { expect, test } from "vitest";
import { contains, wholeRaster } from "../primitives/clip.ts";
import { createRaster } from "../raster.ts";
import { drawText, isFont, textHeight, textWidth } from "./text.ts";

const plain = { font: 0, direction: 0, charsize: 1, horiz: 0, vert: 2 };
const FONTS = Array.from({ length: 11 }, (_, font) => font);

/** The places of the pixels that a text sets on a 120×120 screen. */
function ink(text, style = {}, x = 0, y = 0, clip = undefined) {
  const raster = createRaster(120, 120, [0, 0xffffff]);
  drawText(raster, clip ?? wholeRaster(raster), x, y, text, { ...plain, ...style }, 1);
  return [...raster.pixels.keys()].filter((i) => raster.pixels[i]).map((i) => [i % 120, Math.floor(i / 120)]);
}

test("fonts are numbered 0 to 10, and each looks different", () => {
  expect([-1, ...FONTS, 11, 1.5, Number.NaN].filter(isFont)).toEqual(FONTS);
  expect(new Set(FONTS.map((font) => String(ink("Ag", { font, charsize: 4 })))).size).toBe(11);
});

test("a bitmap character is 8 pixels square times the size", () => {
  expect(textWidth({ ...plain, charsize: 3 }, "aé😀")).toBe(72);
  expect(textHeight({ ...plain, charsize: 3 }, "a")).toBe(24);
  expect(ink("█", { charsize: 3 })).toHaveLength(24 * 24);
});

test("justification moves the box by half or all of its size", () => {
  expect(ink("██", {}, 50, 50)[0]).toEqual([50, 50]);
  expect(ink("██", { horiz: 1, vert: 1 }, 50, 50)[0]).toEqual([42, 46]);
  expect(ink("██", { horiz: 2, vert: 0 }, 50, 50)[0]).toEqual([34, 42]);
});

test("vertical text is turned a quarter anticlockwise", () => {
  const turned = ink("Fg").map(([x, y]) => [y, 15 - x]);
  expect(ink("Fg", { direction: 1 }).sort()).toEqual(turned.sort());
});

test("stroke fonts follow the size table and the user's ratios", () => {
  const width = (charsize, userSize = undefined) => textWidth({ ...plain, font: 6, charsize, userSize }, "H");
  expect([width(4), width(7), width(10), width(0), width(0, [3, 2, 1, 1])]).toEqual([22, 44, 88, 22, 33]);
});

test.each([0, 1])("font %i shows a missing character as a question mark", (font) => {
  expect(ink("\n漢😀", { font })).toEqual(ink("???", { font }));
});

test("clipping removes only the pixels outside the box", () => {
  const upTo = (max) => fc.integer({ min: 0, max });
  const style = fc.record({ font: upTo(10), direction: upTo(1), charsize: upTo(10), horiz: upTo(2), vert: upTo(2) });
  const clip = { left: 40, top: 45, right: 70, bottom: 80 };
  fc.assert(
    fc.property(fc.string(), style, upTo(120), upTo(120), (text, style, x, y) => {
      expect(ink(text, style, x, y, clip)).toEqual(ink(text, style, x, y).filter(([x, y]) => contains(clip, x, y)));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("huge sizes, long texts and lost coordinates all finish", () => {
  expect(ink("H", { font: 10, charsize: 0, userSize: [1e9, 1, 1e9, 1] })).toEqual([]);
  expect(ink("H".repeat(1e6), { font: 4 })).toEqual(ink("H".repeat(20), { font: 4 }));
  expect(ink("H", {}, Number.NaN, Infinity)).toEqual([]);
});
