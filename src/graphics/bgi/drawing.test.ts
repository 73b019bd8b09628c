import fc from "fast-check";
import { expect, test } from "vitest";
import { count, open, rows } from "../../../tests/support/screens.ts";
import * as bgi from "../index.ts";

const near = fc.integer({ min: -20, max: 50 });
const anywhere = fc.oneof(near, near, fc.integer(), fc.constantFrom(1e9, -1e9, 1e15, -1e15));
const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 200 });

test.each([
  [
    [0, 0, 4, 1],
    ["##...", "..###"],
  ],
  [
    [0, 1, 4, 0],
    ["...##", "###.."],
  ],
])("the line %j has the measured pixels", (ends, expected) => {
  const screen = open(5, 2);
  screen.line(...ends);
  expect(rows(screen)).toEqual(expected);
});

/** The line rule for one pixel, in exact arithmetic. */
function onLine(ends, x, y, pattern, thickness) {
  const [x1, y1, x2, y2] = (ends[1] > ends[3] ? [ends[2], ends[3], ends[0], ends[1]] : ends).map(BigInt);
  const sign = x2 < x1 ? -1n : 1n;
  const [dx, dy, u, v] = [(x2 - x1) * sign, y2 - y1, (BigInt(x) - x1) * sign, BigInt(y) - y1];
  const [n, m, step, across] = dx >= dy ? [dx, dy, u, v] : [dy, dx, v, u];
  if (step < 0 || step > n || !((pattern >> Number(step % 16n)) & 1)) return false;
  return Math.abs(Number(across - (n ? (2n * step * m + n) / (2n * n) : 0n))) <= thickness >> 1;
}

test("clipped lines follow the rule exactly, however long", () => {
  const through = fc
    .tuple(anywhere, anywhere, near)
    .map(([x, y, shift]) => [x, y, Math.abs(shift) * Math.sign(x) - x, -y]);
  const ends = fc.oneof(fc.tuple(anywhere, anywhere, anywhere, anywhere), through);
  holds(ends, fc.nat(0xffff), fc.constantFrom(1, 3), (points, pattern, thickness) => {
    const screen = open(24);
    screen.setlinestyle(bgi.USERBIT_LINE, pattern, thickness);
    screen.line(...points);
    const { pixels } = screen.raster;
    expect(pixels).toEqual(
      pixels.map((_, i) => (onLine(points, i % 24, Math.floor(i / 24), pattern, thickness) ? 15 : 0)),
    );
  });
});

test.each([
  [bgi.DOTTED_LINE, "..##..##..##..##"],
  [bgi.CENTER_LINE, "...####...######"],
  [bgi.DASHED_LINE, "...#####...#####"],
  [bgi.USERBIT_LINE, "#..............."],
])("line style %i starts at bit 0", (style, expected) => {
  const screen = open(16, 1);
  screen.setlinestyle(style, 1, 1);
  screen.line(0, 0, 15, 0);
  expect(rows(screen)).toEqual([expected]);
});

test.each(
  `0000000000000000 ffffffffffffffff ffff0000ffff0000 0102040810204080 e0c183070e1c3870 f0783c1e0f87c3e1
   a5d269b45a2d964b ff888888ff888888 8142241818244281 cc33cc33cc33cc33 8000080080000800 8800220088002200`
    .split(/\s+/)
    .map((bytes, pattern) => [pattern, bytes]),
)("fill pattern %i is opaque and anchored to the screen", (pattern, bytes) => {
  const screen = open(8);
  screen.bar(0, 0, 7, 7);
  screen.setviewport(3, 5, 7, 7, false);
  screen.setfillstyle(pattern, bgi.RED);
  screen.bar(-3, -5, 4, 2);
  const bits = rows(screen).map((row) => Number.parseInt(row.replaceAll("o", "1").replaceAll(".", "0"), 2));
  expect(Buffer.from(bits).toString("hex")).toBe(bytes);
});

test("bars and polygons include all four edges", () => {
  const screen = open(100);
  screen.bar(82, 82, 10, 10);
  expect(count(screen)).toBe(73 * 73);
  screen.cleardevice();
  screen.fillpoly(4, [10, 10, 82, 10, 82, 82, 10, 82]);
  expect(count(screen)).toBe(73 * 73);
});

test("a star's middle stays empty", () => {
  const screen = open(100);
  screen.fillpoly(5, [50, 0, 80, 95, 2, 35, 98, 35, 20, 95]);
  expect([screen.getpixel(50, 20), screen.getpixel(50, 50)]).toEqual([15, 0]);
});

test("a polygon's spans end at crossings rounded towards each edge's top, and colour 0 draws no outline", () => {
  const screen = open(9, 6);
  screen.setcolor(bgi.BLACK);
  screen.fillpoly(4, [4, 0, 7, 4, 7, 5, 1, 5]);
  expect(rows(screen)).toEqual(["....#....", "....#....", "...###...", "...####..", "..######.", "........."]);
});

test.each([
  ["first", 10, 11],
  ["last", 19, 18],
])("floodfill passes a gap beside the viewport's %s column, but not in it", (_, edge, beside) => {
  const leaks = (gap, seedRow) => {
    const screen = open(30, 5);
    screen.line(0, 2, 29, 2);
    screen.putpixel(gap, 2, bgi.BLACK);
    screen.setviewport(10, 0, 19, 4, true);
    screen.setfillstyle(bgi.SOLID_FILL, bgi.RED);
    screen.floodfill(5, seedRow, bgi.WHITE);
    return count(screen, bgi.RED);
  };
  expect([leaks(edge, 0), leaks(edge, 4), leaks(beside, 0), leaks(beside, 4)]).toEqual([20, 20, 41, 41]);
});

test("floodfill passes a gap in the first row", () => {
  const screen = open(9, 4);
  screen.line(4, 1, 4, 3);
  screen.floodfill(0, 3, bgi.WHITE);
  expect(count(screen)).toBe(36);
});

test("floodfill covers other colours, stops at a diagonal and leaks through a gap", () => {
  const screen = open(10);
  screen.line(0, 9, 9, 0);
  screen.putpixel(2, 2, bgi.GREEN);
  screen.setfillstyle(bgi.SOLID_FILL, bgi.RED);
  screen.floodfill(0, 9, bgi.WHITE);
  expect(count(screen, bgi.RED)).toBe(0);
  screen.floodfill(0, 0, bgi.WHITE);
  // Of the 45 pixels, (0, 8) can be reached only down the first column.
  expect(count(screen, bgi.RED)).toBe(44);
  screen.putpixel(5, 4, 0);
  screen.floodfill(0, 0, bgi.WHITE);
  expect(count(screen, bgi.RED)).toBe(89);
});

test("a patterned floodfill finds its way through a long maze", () => {
  const screen = open(1000);
  for (let x = 1; x < 1000; x += 2) screen.line(x, x & 2 ? 1 : 0, x, x & 2 ? 999 : 998);
  screen.putpixel(998, 1, bgi.RED);
  screen.setfillstyle(bgi.EMPTY_FILL, 0);
  screen.floodfill(2, 0, bgi.WHITE);
  expect(screen.getpixel(998, 1)).toBe(0);
});

test("XOR draws a whole rectangle, and twice restores", () => {
  holds(fc.tuple(near, near, near, near), fc.constantFrom(1, 3), (corners, thickness) => {
    const [screen, plain] = [open(30), open(30)];
    for (const each of [screen, plain]) each.setlinestyle(bgi.SOLID_LINE, 0, thickness);
    screen.setwritemode(bgi.XOR_PUT);
    for (const each of [screen, plain]) each.rectangle(...corners);
    expect(screen.raster.pixels).toEqual(plain.raster.pixels);
    const image = screen.getimage(0, 0, 20, 20);
    for (let pass = 0; pass < 2; pass++) {
      screen.line(...corners);
      screen.drawpoly(3, [...corners, 5, 5]);
      screen.putimage(corners[0], corners[1], image, bgi.XOR_PUT);
    }
    expect(screen.raster.pixels).toEqual(plain.raster.pixels);
  });
});

const ARITIES = {
  putpixel: 3,
  line: 4,
  lineto: 2,
  linerel: 2,
  rectangle: 4,
  bar: 4,
  bar3d: 6,
  circle: 3,
  arc: 5,
  ellipse: 6,
  fillellipse: 4,
  pieslice: 5,
  sector: 6,
  floodfill: 3,
};
const CALLS = [
  ...Object.entries(ARITIES).map(([name, arity]) => [name, arity, (screen, args) => screen[name](...args)]),
  ["drawpoly", 6, (screen, args) => screen.drawpoly(3, args)],
  ["fillpoly", 6, (screen, args) => screen.fillpoly(3, args)],
  ["outtextxy", 2, (screen, [x, y]) => screen.outtextxy(x, y, "Postern")],
  ["putimage", 2, (screen, [x, y]) => screen.putimage(x, y, screen.getimage(0, 0, 30, 30), bgi.NOT_PUT)],
];

test.each(CALLS)("%s stays inside a clipping viewport", (_, arity, call) => {
  holds(fc.array(anywhere, { minLength: arity, maxLength: arity }), (args) => {
    const screen = open(40);
    screen.setviewport(10, 12, 29, 27, true);
    screen.setlinestyle(bgi.SOLID_LINE, 0, bgi.THICK_WIDTH);
    call(screen, args);
    screen.clearviewport();
    expect(count(screen, 0)).toBe(1600);
  });
});

test.each(CALLS)("%s refuses what is no usable number", (_, arity, call) => {
  const screen = open(20);
  for (const bad of [Number.NaN, Infinity, -Infinity, 1e300, undefined, null, "5"]) {
    for (let i = 0; i < arity; i++) {
      call(screen, new Array(arity).fill(5).with(i, bad));
      expect([screen.graphresult(), screen.graphresult(), count(screen, 0)]).toEqual([bgi.grError, bgi.grOk, 400]);
    }
  }
});
