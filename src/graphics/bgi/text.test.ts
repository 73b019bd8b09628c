import fc from "fast-check";
import { expect, test } from "vitest";
import { count, open } from "../../../tests/support/screens.ts";
import { contains, wholeRaster } from "../primitives/clip.ts";
import { createRaster } from "../raster.ts";
import { BOLD_FONT, WHITE } from "./constants.ts";
import { drawText, isBuiltInFont, textHeight, textWidth } from "./text.ts";

const plain = { font: 0, direction: 0, charsize: 1, horiz: 0, vert: 2 };
const FONTS = Array.from({ length: 11 }, (_, font) => font);

/** The places of the pixels that a text sets on a 120×120 screen. */
function ink(text, style = {}, x = 0, y = 0, clip = undefined) {
  const raster = createRaster(120, 120, [0, 0xffffff]);
  drawText(raster, clip ?? wholeRaster(raster), x, y, text, { ...plain, ...style }, 1);
  return [...raster.pixels.keys()].filter((i) => raster.pixels[i]).map((i) => [i % 120, Math.floor(i / 120)]);
}

test("fonts are numbered 0 to 10, and each looks different", () => {
  expect([-1, ...FONTS, 11, 1.5, Number.NaN].filter(isBuiltInFont)).toEqual(FONTS);
  expect(new Set(FONTS.map((font) => String(ink("Ag", { font, charsize: 4 })))).size).toBe(11);
});

test("a bitmap character is 8 pixels square times the size", () => {
  expect(textWidth({ ...plain, charsize: 3 }, "aé😀")).toBe(72);
  expect(textHeight({ ...plain, charsize: 3 })).toBe(24);
  expect(ink("█", { charsize: 3 })).toHaveLength(24 * 24);
});

test("justification moves the box by half or all of its size", () => {
  expect(ink("██", {}, 50, 50)[0]).toEqual([50, 50]);
  expect(ink("██", { horiz: 1, vert: 1 }, 50, 50)[0]).toEqual([42, 46]);
  expect(ink("██", { horiz: 2, vert: 0 }, 50, 50)[0]).toEqual([34, 42]);
});

test("vertical text is turned a quarter anticlockwise, and stands to the left of x unless centred", () => {
  const turned = ink("Fg").map(([x, y]) => [y, 15 - x]);
  expect(ink("Fg", { direction: 1 }, 8).sort()).toEqual(turned.sort());
  expect([0, 1, 2].map((horiz) => ink("█", { direction: 1, horiz }, 50)[0][0])).toEqual([42, 46, 42]);
});

test("stroke fonts follow the size table and the user's ratios", () => {
  const width = (charsize, userSize = undefined) => textWidth({ ...plain, font: 6, charsize, userSize }, "H");
  expect([width(4), width(7), width(10), width(0), width(0, [3, 2, 1, 1])]).toEqual([18, 36, 72, 18, 27]);
});

test.each([
  [1, 329, 31],
  [2, 112, 9],
  [3, 316, 32],
  [4, 292, 32],
  [5, 298, 37],
  [6, 261, 35],
  [7, 348, 31],
  [8, 373, 35],
  [9, 495, 55],
  [10, 510, 60],
])("font %i is close to Borland's %i pixels wide, and %i high", (font, width, height) => {
  for (const [charsize, scale] of [
    [1, 3 / 5],
    [4, 1],
    [10, 4],
  ]) {
    const ratio = textWidth({ ...plain, font, charsize }, "The quick brown fox") / (width * scale);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.05);
  }
  expect(textHeight({ ...plain, font, charsize: 4 })).toBe(height);
});

test.each(FONTS.slice(1))("font %i has a glyph for each Latin-1 character, within the text's height", (font) => {
  const style = { font, charsize: font === 2 ? 9 : 4 };
  const printable = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code)).filter((c) =>
    /[!-~¡-ÿ]/.test(c),
  );
  const glyphs = new Map(printable.map((character) => [character, ink(character, style, 30, 30)]));
  const looksLike = (other) =>
    printable.filter((character) => String(glyphs.get(character)) === String(glyphs.get(other)));
  expect([..."?eèéêëEÉinñ"].flatMap(looksLike)).toEqual([..."?eèéêëEÉinñ"]);
  const height = textHeight({ ...plain, ...style });
  const fits = (pixels) => pixels.length > 0 && pixels.every(([, y]) => y >= 30 && y < 30 + height);
  expect(printable.filter((character) => !fits(glyphs.get(character)))).toEqual([]);
});

test.each([0, 3])("font %i joins a letter and a combining accent", (font) => {
  expect(ink("e\u0301", { font })).toEqual(ink("é", { font }));
});

test.each([..."HTXE+kL"])("the bold %s is one closed, hollow outline", (letter) => {
  const screen = open(120);
  screen.settextstyle(BOLD_FONT, 0, 6);
  screen.outtextxy(20, 5, letter);
  screen.floodfill(0, 0, WHITE);
  const inside = count(screen, 0);
  const seed = screen.raster.pixels.indexOf(0);
  screen.floodfill(seed % 120, Math.floor(seed / 120), WHITE);
  expect(inside).toBeGreaterThan(400);
  expect(count(screen, 0)).toBe(0);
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
