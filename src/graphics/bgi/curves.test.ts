import fc from "fast-check";
import { expect, test } from "vitest";
import { count, open, rows } from "../../../tests/support/screens.ts";
import * as bgi from "../index.ts";

/** Draws with a white outline and a red fill. */
function draw(size, method, args, thickness = 1) {
  const screen = open(size);
  screen.setfillstyle(bgi.SOLID_FILL, bgi.RED);
  screen.setlinestyle(bgi.DASHED_LINE, 0, thickness);
  screen[method](...args);
  return screen;
}

test.each([
  [9, 6],
  [49, 37],
  [100, 77],
])("on EGA a circle of radius %i reaches %i up", (radius, up) => {
  const screen = bgi.initgraph(bgi.EGA, bgi.EGAHI);
  screen.circle(200, 150, radius);
  expect([0, 1].map((more) => screen.getpixel(200, 150 - up - more))).toEqual([15, 0]);
  expect([0, 1].map((more) => screen.getpixel(200 + radius + more, 150))).toEqual([15, 0]);
});

test("a thin ellipse has the pixels of Bresenham's walk", () => {
  const radius = fc.integer({ min: 1, max: 60 });
  const walks = (a, b) => {
    const expected = open(61);
    const error = (x, y) => b * b * x * x + a * a * y * y - a * a * b * b;
    let [x, y] = [0, b];
    while (y > 0) {
      expected.putpixel(x, y, bgi.WHITE);
      const diagonal = error(x + 1, y - 1);
      if (diagonal + error(x + 1, y) <= 0) x++;
      else if (diagonal + error(x, y - 1) > 0) y--;
      else [x, y] = [x + 1, y - 1];
    }
    expected.line(x, 0, a, 0);
    expect(rows(draw(61, "ellipse", [0, 0, 0, 360, a, b]))).toEqual(rows(expected));
  };
  fc.assert(fc.property(radius, radius, walks), {
    seed: 1,
    numRuns: 300,
    examples: [
      [3, 2],
      [29, 10],
    ],
  });
});

test("a radius of 0 counts as 1 when thin, and draws nothing when thick", () => {
  expect(rows(draw(3, "circle", [1, 1, 0]))).toEqual([".#.", "#.#", ".#."]);
  expect(count(draw(3, "circle", [1, 1, 0], 3))).toBe(0);
});

test("the visible part of a vast circle is drawn", () => {
  expect(rows(draw(3, "circle", [2, 1e9 + 1, 1e9]))).toEqual(["...", "###", "..."]);
});

test("arcs run anticlockwise, through zero if need be, and their ends are rounded down", () => {
  const screen = draw(41, "arc", [20, 20, 216, 72, 20]);
  expect(
    [
      [40, 20],
      [20, 0],
      [0, 20],
      [20, 40],
    ].map((point) => screen.getpixel(...point)),
  ).toEqual([15, 0, 0, 15]);
  expect(screen.getarccoords()).toEqual({ x: 20, y: 20, xstart: 3, ystart: 32, xend: 26, yend: 1 });
});

test("sines are cut off after 15 bits, and exact at 30 degrees", () => {
  // 112 × sin 33° is 60.9996, which a rounded sine would make 61.
  expect(draw(1, "arc", [0, 0, 30, 33, 112]).getarccoords()).toMatchObject({ ystart: -56, yend: -60 });
});

test("a thin arc ends where the difference of x and y is that of its end point", () => {
  // The end points are (4, 2) and (1, 4) from the centre.
  expect(rows(draw(6, "arc", [0, 5, 30, 70, 5]))).toEqual(["..#...", "...#..", "....#.", "......", "......", "......"]);
});

test("a thick arc is thick lines between points one degree apart", () => {
  const expected = open(100);
  expected.setlinestyle(bgi.SOLID_LINE, 0, bgi.THICK_WIDTH);
  const pointAt = (radians) => [Math.floor(95 * Math.cos(radians)), 99 - Math.floor(80 * Math.sin(radians))];
  expected.drawpoly(21, Array.from({ length: 21 }, (_, i) => pointAt(((35 + i) * Math.PI) / 180)).flat());
  expect(rows(draw(100, "ellipse", [0, 99, 35, 55, 95, 80], 3))).toEqual(rows(expected));
});

test("a wedge lies between the smaller angle and the larger", () => {
  const wedge = (start, end) => draw(41, "pieslice", [20, 20, start, end, 20]);
  expect(rows(wedge(300, 60))).toEqual(rows(wedge(60, 300)));
  const leftAndRight = (screen) => [screen.getpixel(10, 20), screen.getpixel(30, 20)];
  expect([wedge(300, 60), wedge(-60, 60), wedge(300, 420)].map(leftAndRight)).toEqual([
    [bgi.RED, 0],
    [0, bgi.RED],
    [0, bgi.RED],
  ]);
});

test("a whole sector has a radius, and a filled ellipse has none", () => {
  expect(rows(draw(9, "sector", [4, 4, 0, 360, 4, 3]))[4]).toBe("#ooo#####");
  expect(rows(draw(9, "fillellipse", [4, 4, 4, 3]))[4]).toBe("#ooooooo#");
});

test("equal angles give no arc, and a wedge of one pixel", () => {
  expect([1, 3].map((thickness) => count(draw(21, "arc", [10, 10, 45, 45, 7], thickness)))).toEqual([0, 0]);
  expect(rows(draw(3, "pieslice", [1, 1, 30, 30, 20]))).toEqual(["...", ".#.", "..."]);
});

test("a wedge is filled up to the arc's last pixels, which can lie outside its radii", () => {
  const screen = draw(60, "pieslice", [30, 30, 72, 108, 29]);
  // The right radius ends at (8, 27) from the centre, and the arc at (9, 28).
  expect([7, 8, 9, 10].map((x) => screen.getpixel(30 + x, 3))).toEqual([bgi.RED, bgi.WHITE, bgi.RED, 0]);
});

test("a thick rim of a filled shape follows the thin outline", () => {
  expect(rows(draw(11, "fillellipse", [5, 5, 4, 4], 3)).slice(0, 6)).toEqual([
    "....###....",
    "..#######..",
    ".#########.",
    ".###ooo###.",
    "###ooooo###",
    "###ooooo###",
  ]);
});

test("a filled ellipse has an outline in colour 0 too", () => {
  const screen = open(9);
  screen.bar(0, 0, 8, 8);
  screen.setcolor(bgi.BLACK);
  screen.fillellipse(4, 4, 3, 3);
  expect(rows(screen)[4]).toBe("#.#####.#");
});

test("clipping a curve removes only the pixels outside the screen", () => {
  const [angle, radius] = [fc.integer({ min: -400, max: 400 }), fc.nat(30)];
  const clips = (method, thickness, ...shape) => {
    const whole = rows(draw(70, method, [35, 35, ...shape], thickness));
    const part = rows(draw(20, method, [5, 15, ...shape], thickness));
    expect(part).toEqual(whole.slice(20, 40).map((row) => row.slice(30, 50)));
  };
  const [method, thickness] = [fc.constantFrom("ellipse", "sector"), fc.constantFrom(1, 3)];
  fc.assert(fc.property(method, thickness, angle, angle, radius, radius, clips), { seed: 1, numRuns: 300 });
});
