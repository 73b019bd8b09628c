import { expect, test } from "vitest";
import * as bgi from "../index.ts";

test("drawing and reading use the active page, while the visual page is shown and saved", () => {
  const screen = bgi.initgraph(bgi.VGA, bgi.VGAMED);
  const blank = screen.toPNG();
  screen.setactivepage(1);
  screen.putpixel(0, 0, bgi.RED);
  expect([screen.getpixel(0, 0), screen.raster.pixels[0], screen.toPNG()]).toEqual([bgi.RED, 0, blank]);
  screen.setvisualpage(1);
  screen.setactivepage(0);
  screen.cleardevice();
  expect([screen.getpixel(0, 0), screen.raster.pixels[0]]).toEqual([0, bgi.RED]);
  expect(screen.toPNG()).not.toEqual(blank);
});

test.each([
  [[bgi.EGA, bgi.EGALO], 4],
  [[bgi.EGA, bgi.EGAHI], 2],
  [[bgi.VGA, bgi.VGAHI], 1],
  [[bgi.CGA, bgi.CGAC0], 1],
  [[{ width: 5, height: 5 }], 2],
])("initgraph with %j has %i pages", (args, pages) => {
  const screen = bgi.initgraph(...args);
  for (const method of ["setactivepage", "setvisualpage"]) {
    const results = [pages - 1, pages, -1].map((page) => {
      screen[method](page);
      return screen.graphresult();
    });
    expect(results).toEqual([bgi.grOk, bgi.grError, bgi.grError]);
  }
  screen.putpixel(0, 0, 1);
  expect(screen.raster.pixels[0]).toBe(1);
});

test("pages share the palette, and setgraphmode clears them and returns to page 0", () => {
  const screen = bgi.initgraph(bgi.EGA, bgi.EGALO);
  screen.setactivepage(1);
  screen.setbkcolor(bgi.BLUE);
  screen.putpixel(0, 0, bgi.RED);
  for (const page of [0, 2, 1]) {
    screen.setvisualpage(page);
    expect(screen.raster.palette[0]).toBe(0x0000aa);
  }
  screen.setgraphmode(bgi.EGALO);
  screen.putpixel(1, 0, bgi.GREEN);
  expect([...screen.raster.pixels.subarray(0, 2)]).toEqual([0, bgi.GREEN]);
  screen.setvisualpage(1);
  expect([...screen.raster.pixels.subarray(0, 2)]).toEqual([0, 0]);
});
