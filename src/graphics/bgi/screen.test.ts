import { expect, test } from "vitest";
import * as bgi from "../index.ts";

test.each([
  [[], 639, 479, 15],
  [[bgi.DETECT, 0], 639, 479, 15],
  [[bgi.CGA, bgi.CGAC1], 319, 199, 3],
  [[bgi.CGA, bgi.CGAHI], 639, 199, 1],
  [[bgi.EGA], 639, 349, 15],
  [[bgi.VGA, bgi.VGALO], 639, 199, 15],
  [[{ width: 200, height: 70 }], 199, 69, 15],
])("initgraph with %j has its size and colours", (args, ...expected) => {
  const screen = bgi.initgraph(...args);
  expect([screen.getmaxx(), screen.getmaxy(), screen.getmaxcolor(), screen.graphresult()]).toEqual([...expected, 0]);
});

test("a bad driver or mode is a code, and a bad size throws", () => {
  expect(bgi.initgraph(77).graphresult()).toBe(bgi.grInvalidDriver);
  expect(bgi.grapherrormsg(bgi.initgraph(bgi.VGA, 3).graphresult())).toBe("Invalid graphics mode for selected driver");
  expect(() => bgi.initgraph({ width: 10, height: 4097 })).toThrow('"height"');
});

test("drawing stops in text mode until setgraphmode, and after closegraph for good", () => {
  const screen = bgi.initgraph();
  screen.restorecrtmode();
  screen.putpixel(0, 0, 1);
  expect(screen.graphresult()).toBe(bgi.grNoInitGraph);
  screen.setgraphmode(bgi.VGAMED);
  screen.putpixel(0, 0, 2);
  screen.closegraph();
  screen.setgraphmode(bgi.VGAHI);
  expect([screen.graphresult(), screen.raster.height, screen.raster.pixels[0]]).toEqual([bgi.grNoInitGraph, 350, 2]);
});

test("palette changes recolour without touching pixels, until graphdefaults", () => {
  const screen = bgi.initgraph();
  const standard = screen.raster.palette;
  expect([standard[bgi.BROWN], standard[bgi.LIGHTBLUE]]).toEqual([0xaa5500, 0x5555ff]);
  screen.setpalette(1, 11);
  screen.setbkcolor(1);
  screen.setallpalette({ size: 3, colors: [-1, -1, bgi.EGA_YELLOW] });
  screen.setrgbpalette(bgi.EGA_YELLOW, 255, 0, 3);
  expect(screen.raster.palette.slice(0, 3)).toEqual([0x00aaff, 0x00aaff, 0xff0000]);
  expect([screen.getpixel(0, 0), screen.getbkcolor()]).toEqual([0, 1]);
  screen.graphdefaults();
  expect(screen.raster.palette).toEqual(standard);
});

test.each([
  ["setviewport", [5, 5, 640, 9, 1], "getviewsettings", -11],
  ["setlinestyle", [5, 0, 1], "getlinesettings", -11],
  ["setfillstyle", [13, 1], "getfillsettings", -11],
  ["setfillpattern", [[1, 2], 1], "getfillpattern", -11],
  ["settextjustify", [3, 0], "gettextsettings", -11],
  ["settextstyle", [99, 0, 1], "gettextsettings", -14],
  ["setpalette", [1, 64], "getpalette", -11],
  ["setallpalette", [{ size: 2, colors: [5, 64] }], "getpalette", -11],
  ["setcolor", [16], "getcolor", -11],
])("%s with %j changes nothing", (setter, args, getter, code) => {
  const screen = bgi.initgraph();
  const before = screen[getter]();
  screen[setter](...args);
  expect([screen.graphresult(), screen[getter]()]).toEqual([code, before]);
});

test("only moves, relative lines and left-justified outtext move the position", () => {
  const screen = bgi.initgraph();
  screen.moveto(10.9, 10);
  screen.linerel(5, 5);
  screen.line(0, 0, 99, 99);
  screen.outtextxy(0, 0, "abc");
  screen.outtext("ab");
  screen.settextjustify(bgi.CENTER_TEXT, bgi.TOP_TEXT);
  screen.outtext("ab");
  expect([screen.getx(), screen.gety()]).toEqual([31, 15]);
});

test.each([
  [1, 1, 10],
  [9, 1, 14],
  [100, 100, 5206],
  [640, 204, 65286],
  [640, 205, 0xffff],
])("an image of %i by %i has size %i", (width, height, size) => {
  expect(bgi.initgraph().imagesize(0, 0, width - 1, height - 1)).toBe(size);
});

test("images have Borland's layout, and the five operators work on indices", () => {
  const screen = bgi.initgraph();
  screen.putpixel(0, 0, bgi.RED);
  screen.putpixel(1, 0, bgi.YELLOW);
  const image = screen.getimage(0, 0, 1, 0);
  expect([...image]).toEqual([1, 0, 0, 0, 0x40, 0xc0, 0x40, 0, 0, 0]);
  const results = [0, 1, 2, 3, 4].map((operator) => {
    screen.putpixel(6, 5, 3);
    screen.putimage(5, 5, image, operator);
    return screen.getpixel(6, 5);
  });
  expect(results).toEqual([14, 13, 15, 2, 1]);
  screen.putimage(0, 0, image.subarray(0, 6), bgi.COPY_PUT);
  expect(screen.graphresult()).toBe(bgi.grError);
});

test.each([
  [bgi.VGA, bgi.VGAHI],
  [bgi.CGA, bgi.CGAC0],
])("a whole screen of driver %i can be restored", (driver, mode) => {
  const screen = bgi.initgraph(driver, mode);
  screen.setfillstyle(bgi.SLASH_FILL, 2);
  screen.fillellipse(150, 100, 140, 90);
  const before = Buffer.from(screen.raster.pixels);
  const image = screen.getimage(0, 0, screen.getmaxx(), screen.getmaxy());
  screen.cleardevice();
  screen.putimage(0, 0, image, bgi.COPY_PUT);
  expect(before.equals(screen.raster.pixels)).toBe(true);
});
