import fc from "fast-check";
import { expect, test } from "vitest";
import { count, open, rows } from "../../../tests/support/screens.ts";
import * as bgi from "../index.ts";

const HEADER = 128;
const move = (x, y) => [0x80 | (x & 0x7f), y & 0x7f];
const line = (x, y) => [0x80 | (x & 0x7f), 0x80 | (y & 0x7f)];
const CORNER = { width: 5, commands: [...move(0, 3), ...line(0, 0), ...line(3, 0), ...move(5, 0)] };
const TAIL = { width: 3, commands: [...move(1, 1), ...line(-1, -1)] };

/** A .CHR file of a font whose top is 3 and whose bottom is -1. */
function chrFile({ name = "MINE", firstCode = 65, glyphs = [CORNER, TAIL] } = {}) {
  const head = Buffer.alloc(HEADER + 16 + 3 * glyphs.length);
  const textEnd = head.write("PK\b\bBGI test font\r\n\0\x1a");
  head.writeUInt16LE(HEADER, textEnd);
  head.write(name, textEnd + 2);
  head.write("+", HEADER);
  head.writeUInt16LE(glyphs.length, HEADER + 1);
  head[HEADER + 4] = firstCode;
  head.writeUInt16LE(head.length - HEADER, HEADER + 5);
  head.set([3, 0, -1], HEADER + 8);
  const strokes = [];
  for (const [i, { width, commands }] of glyphs.entries()) {
    head.writeUInt16LE(strokes.length, HEADER + 16 + 2 * i);
    head[HEADER + 16 + 2 * glyphs.length + i] = width;
    strokes.push(...commands, 0, 0);
  }
  return Uint8Array.from([...head, ...strokes]);
}

function using(file, charsize = 4, screen = open(8, 6)) {
  screen.settextstyle(screen.installuserfont(file), bgi.HORIZ_DIR, charsize);
  return screen;
}

test("a loaded font is drawn with its baseline one text height below the top", () => {
  const screen = using(chrFile());
  screen.outtext("AB");
  expect(rows(screen)).toEqual(["........", "#.......", "#.......", "#.....#.", "####.#..", "....#..."]);
  expect([screen.getx(), screen.textheight("A"), screen.graphresult()]).toEqual([8, 4, bgi.grOk]);
});

test("scaling cuts off fractions, and a missing character takes no room", () => {
  const screen = using(chrFile(), 5);
  expect([screen.textwidth("A"), screen.textwidth("B"), screen.textheight(""), screen.textwidth("@C😀")]).toEqual([
    6, 4, 5, 0,
  ]);
});

test("characters beyond ASCII are looked up in code page 437", () => {
  const widths = (firstCode, text) => [...text].map(using(chrFile({ firstCode })).textwidth);
  expect([widths(130, "éâ\x82"), widths(254, "■\u00a0")]).toEqual([
    [5, 3, 0],
    [5, 3],
  ]);
});

test("a file is read from any buffer, and not kept", () => {
  const file = chrFile();
  const screens = [using(file.buffer), using(Buffer.from([9, 9, 9, ...file]).subarray(3))];
  file.fill(0);
  for (const screen of screens) screen.outtext("A");
  expect(screens.map((screen) => count(screen))).toEqual([7, 7]);
});

test("installing gives a new number, and registering replaces the font of the same name", () => {
  const screen = open(8);
  const [mine, triplex] = [chrFile(), chrFile({ name: "TRIP" })];
  expect([mine, triplex].map(screen.installuserfont)).toEqual([11, 12]);
  expect([mine, triplex, chrFile({ name: "NEW" })].map(screen.registerbgifont)).toEqual([11, bgi.TRIPLEX_FONT, 13]);
  expect(["C:\\BGI\\new.chr", "GOTH", "LOST.CHR"].map(screen.installuserfont)).toEqual([
    13,
    bgi.GOTHIC_FONT,
    bgi.grFontNotFound,
  ]);
  screen.setgraphmode(0);
  const heights = [bgi.TRIPLEX_FONT, bgi.GOTHIC_FONT, 13].map((font) => {
    screen.settextstyle(font, bgi.HORIZ_DIR, 4);
    return screen.textheight("");
  });
  expect(heights).toEqual([4, 32, 4]);
});

test("fonts belong to one screen", () => {
  const other = open(8);
  other.settextstyle(open(8).installuserfont(chrFile()), bgi.HORIZ_DIR, 4);
  expect(other.graphresult()).toBe(bgi.grInvalidFontNum);
});

test.each([
  ["another kind of file", chrFile().with(0, 0x89)],
  ["no end to its text", chrFile().map((byte) => (byte === 0x1a ? 0x20 : byte))],
  ["no stroke header", chrFile().with(HEADER, 0x2d)],
  ["no glyphs", chrFile({ glyphs: [] })],
  ["codes beyond 255", chrFile({ firstCode: 255 })],
  ["no height", chrFile().with(HEADER + 8, 0xff)],
  ["strokes inside its tables", chrFile().with(HEADER + 5, 16)],
  ["a glyph beyond its end", chrFile().with(HEADER + 17, 0x7f)],
  ["a glyph of 5,000 points", chrFile({ glyphs: [{ width: 1, commands: new Array(10_000).fill(0x81) }] })],
  ["no bytes", null],
])("a font with %s is refused", (_, file) => {
  const screen = open(8);
  for (const method of ["installuserfont", "registerbgifont"]) {
    expect([screen[method](file), screen.graphresult()]).toEqual([bgi.grInvalidFont, bgi.grInvalidFont]);
  }
  expect(screen.installuserfont(chrFile())).toBe(11);
});

test("a file that is cut short anywhere is refused", () => {
  const file = chrFile();
  const results = Array.from(file, (_, length) => open(1).installuserfont(file.subarray(0, length)));
  expect(new Set(results)).toEqual(new Set([bgi.grInvalidFont]));
});

test("a file with random damage is refused, or gives a font that draws", () => {
  const whole = chrFile();
  const place = fc.oneof(fc.nat(26), fc.integer({ min: HEADER, max: whole.length - 1 }));
  const results = new Set();
  const survives = (changes) => {
    const screen = open(30);
    const font = screen.installuserfont(changes.reduce((file, change) => file.with(...change), whole));
    results.add(font);
    expect(screen.graphresult()).toBe(Math.min(font, bgi.grOk));
    if (font < 0) return;
    screen.settextstyle(font, bgi.HORIZ_DIR, 7);
    screen.outtext("@ABCé");
    expect([Number.isInteger(screen.getx()), screen.textheight("") > 0, screen.graphresult()]).toEqual([
      true,
      true,
      bgi.grOk,
    ]);
  };
  fc.assert(fc.property(fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 6 }), survives), {
    seed: 1,
    numRuns: 3000,
  });
  expect(results).toEqual(new Set([11, bgi.grInvalidFont]));
});
