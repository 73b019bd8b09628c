import type { Raster } from "../raster.ts";
import { type Clip, narrow } from "./clip.ts";
import { drawLine, type Pen } from "./line.ts";

/** How areas are filled. */
export interface Brush {
  /** A palette index. */
  readonly color: number;
  /** Eight rows of eight bits, bit 7 leftmost, tiled from the raster's origin. Clear bits paint index 0. */
  readonly pattern?: ArrayLike<number>;
}

/** Fills one row from `left` to `right`, both included. */
export function fillSpan(raster: Raster, clip: Clip, y: number, left: number, right: number, brush: Brush): void {
  const from = Math.max(left, clip.left);
  const to = Math.min(right, clip.right);
  if (!(y >= clip.top && y <= clip.bottom && from <= to)) return;
  const { pixels } = raster;
  const row = y * raster.width;
  const bits = brush.pattern ? brush.pattern[y & 7] : 0xff;
  if (bits === 0xff) pixels.fill(brush.color, row + from, row + to + 1);
  else for (let x = from; x <= to; x++) pixels[row + x] = bits & (0x80 >> (x & 7)) ? brush.color : 0;
}

/** Fills the rectangle between two opposite whole-number corners, all edges included. */
export function fillRectangle(
  raster: Raster,
  clip: Clip,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  brush: Brush,
): void {
  const bottom = Math.min(Math.max(y1, y2), clip.bottom);
  for (let y = Math.max(Math.min(y1, y2), clip.top); y <= bottom; y++) {
    fillSpan(raster, clip, y, Math.min(x1, x2), Math.max(x1, x2), brush);
  }
}

/** Outlines a rectangle. No pixel is touched twice, so XOR keeps the corners. */
export function drawRectangle(
  raster: Raster,
  clip: Clip,
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  pen: Pen,
): void {
  const [left, right] = x1 < x2 ? [x1, x2] : [x2, x1];
  const [top, bottom] = y1 < y2 ? [y1, y2] : [y2, y1];
  const before = (pen.thickness ?? 1) >> 1;
  const after = (pen.thickness ?? 1) - before;
  drawLine(raster, clip, left, top, right, top, pen);
  drawLine(raster, narrow(clip, { top: top + after }), left, bottom, right, bottom, pen);
  const between = { left, right, top: top + after, bottom: bottom - before - 1 };
  for (const edges of [between, { right: left - 1 }, { left: right + 1 }]) {
    const part = narrow(clip, edges);
    drawLine(raster, part, left, top, left, bottom, pen);
    drawLine(raster, narrow(part, { left: left + after }), right, top, right, bottom, pen);
  }
}
