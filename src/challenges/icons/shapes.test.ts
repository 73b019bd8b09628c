import { expect, test } from "vitest";
import { fillOutline } from "../../graphics/fill.ts";
import { packedFont } from "../../graphics/font.ts";
import { createRaster } from "../../graphics/raster.ts";
import { CONTROLS } from "./generated/controls.ts";
import { ICONS } from "./generated/icons.ts";
import { applyPose, loadShapes } from "./shapes.ts";

/** Two icons look alike when this share of their joint ink is common to both. */
const THRESHOLD = 0.6;
const SIDE = 48;
const TURNS = 48;

function inkOf(shape, angle, flipped) {
  const raster = createRaster(SIDE, SIDE, [0, 0xffffff]);
  const outline = applyPose(shape, { x: SIDE / 2, y: SIDE / 2, size: 36, angle, flipped });
  fillOutline(raster, outline, { first: 1, shades: 1, ranks: [0, 1] });
  return { pixels: raster.pixels, inked: [...raster.pixels.keys()].filter((at) => raster.pixels[at]) };
}

/** The upright view comes first. */
const viewsOf = (shape) =>
  [false, true].flatMap((flipped) =>
    Array.from({ length: TURNS }, (_, turn) => inkOf(shape, (turn * 2 * Math.PI) / TURNS, flipped)),
  );

function greatestOverlap([{ inked }], views) {
  let greatest = 0;
  for (const view of views) {
    let common = 0;
    for (let i = 0; i < inked.length; i++) common += view.pixels[inked[i]];
    greatest = Math.max(greatest, common / (inked.length + view.inked.length - common));
  }
  return greatest;
}

test("there are at least 100 icons, none of them blank", async () => {
  const shapes = await loadShapes();
  expect(shapes.length).toBeGreaterThanOrEqual(100);
  for (const shape of shapes) expect(inkOf(shape, 0, false).inked.length).toBeGreaterThan(100);
});

test("no two icons look alike, however they are turned or flipped", async () => {
  const names = Object.keys(ICONS);
  const views = (await loadShapes()).map(viewsOf);
  const alike: string[] = [];
  for (let a = 0; a < views.length; a++) {
    for (let b = 0; b < a; b++) {
      const overlap = greatestOverlap(views[a], views[b]);
      if (overlap >= THRESHOLD) alike.push(`${names[a]} and ${names[b]}: ${overlap.toFixed(2)}`);
    }
  }
  expect(alike).toEqual([]);
}, 60_000);

test.each([
  ["thumbs-up", "thumbs-down"],
  ["undo", "redo"],
  ["lock", "lock-open"],
])("the measure catches %s and %s", (...pair) => {
  const [first, second] = pair.map((name) => viewsOf(packedFont(CONTROLS, 0).glyph(name)?.outline));
  expect(greatestOverlap(first, second)).toBeGreaterThan(THRESHOLD);
});
