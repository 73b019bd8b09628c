import type { Box } from "../../graphics/outline.ts";
import { wholeRaster } from "../../graphics/primitives/clip.ts";
import { fillRectangle } from "../../graphics/primitives/rectangle.ts";
import type { Raster } from "../../graphics/raster.ts";

/** The box around all of a raster's pixels. */
export function wholeOf({ width, height }: Raster): Box {
  return { left: 0, top: 0, right: width, bottom: height };
}

/** Fills a box of whole pixels, whose `right` and `bottom` lie just outside. */
export function fillBox(raster: Raster, { left, top, right, bottom }: Box, color: number): void {
  fillRectangle(raster, wholeRaster(raster), left, top, right - 1, bottom - 1, { color });
}

/** Draws a border along the inside of a box. */
export function drawBorder(raster: Raster, box: Box, thickness: number, color: number): void {
  fillBox(raster, { ...box, bottom: box.top + thickness }, color);
  fillBox(raster, { ...box, top: box.bottom - thickness }, color);
  fillBox(raster, { ...box, right: box.left + thickness }, color);
  fillBox(raster, { ...box, left: box.right - thickness }, color);
}
