import { blendOf, type Ink } from "./ink.ts";
import { boundsOf, type Contour, type Outline } from "./outline.ts";
import type { Raster } from "./raster.ts";

export type { Ink };

/** The part of a raster that an outline covers, in whole pixels. */
interface Patch {
  left: number;
  top: number;
  columns: number;
  rows: number;
  /** Cells in a row: a multiple of four, with at least two for what lies on or beyond the right side. */
  stride: number;
  /** Each row is sampled along 2 to this power lines, at least one for each shade. */
  fineness: number;
}

/** Each cell holds the change in coverage from its left neighbour, in 256ths of a line. All zero between calls. */
let scratch = new Int32Array(0);

/** Fills an outline with anti-aliased edges. What lies outside the raster is clipped; infinite shapes are skipped. */
export function fillOutline(raster: Raster, outline: Outline, ink: Ink): void {
  const box = boundsOf(outline);
  if (!Number.isFinite(box.right - box.left + box.bottom - box.top)) return;
  const left = clamp(box.left, raster.width);
  const top = clamp(box.top, raster.height);
  const columns = clamp(box.right + 1, raster.width) - left;
  const rows = clamp(box.bottom + 1, raster.height) - top;
  const stride = (columns + 5) & ~3;
  const patch = { left, top, columns, rows, stride, fineness: 32 - Math.clz32(ink.shades - 1) };

  if (scratch.length < stride * rows) scratch = new Int32Array(stride * rows);
  for (const points of outline) addContour(scratch, patch, points);
  paintCells(scratch, patch, raster, ink);
}

function clamp(value: number, limit: number): number {
  return Math.min(limit, Math.max(0, value)) | 0;
}

/** Marks where each edge crosses each sampling line. Positions along a line are in 65,536ths of a pixel. */
function addContour(cells: Int32Array, patch: Patch, points: Contour): void {
  const { left, top, columns, rows } = patch;
  const stride = patch.stride | 0;
  const fineness = patch.fineness & 31;
  const lines = rows << fineness;
  const scale = 1 << fineness;
  const limit = columns << 16;
  // `| 0` keeps the engine to whole numbers, without checks for overflow.
  let fromX = 0;
  let fromY = 0;
  let fromLine = 0;
  for (let i = -2; i < points.length; i += 2) {
    const at = i < 0 ? points.length - 2 : i;
    const toX = (points[at] - left) * 65536;
    const toY = (points[at + 1] - top) * scale - 0.5;
    const toLine = toY < 0 ? 0 : toY >= lines ? lines : (toY + 1) | 0;
    if (i >= 0 && toLine !== fromLine) {
      const sign = ((toLine - fromLine) >> 31) | 1;
      const slope = (toX - fromX) / (toY - fromY);
      const step = slope | 0;
      // The greater of the two, without a branch.
      const end = (toLine + ((fromLine - toLine) & (sign >> 1))) | 0;
      let line = fromLine + toLine - end;
      for (let x = (fromX + (line - fromY) * slope) | 0; line < end; line = (line + 1) | 0, x = (x + step) | 0) {
        let inside = x;
        if (x < 0) inside = 0;
        else if (x > limit) inside = limit;
        const cell = (Math.imul(line >> fineness, stride) + (inside >> 16)) | 0;
        const spill = Math.imul((inside >> 8) & 255, sign);
        cells[cell] += (sign << 8) - spill;
        cells[cell + 1] += spill;
      }
    }
    fromX = toX;
    fromY = toY;
    fromLine = toLine;
  }
}

/** Sums the cells into pixels, and leaves them at zero. */
function paintCells(cells: Int32Array, patch: Patch, { width, pixels }: Raster, ink: Ink): void {
  const { left, top, columns, rows, stride } = patch;
  const fineness = patch.fineness & 31;
  const blend = blendOf(ink);
  const shades = ink.shades | 0;
  for (let row = 0; row < rows; row++) {
    let coverage = 0;
    let cell = (row * stride) | 0;
    let at = ((top + row) * width + left) | 0;
    // Four pixels a turn share the engine's checks of the arrays. Past the last column, the coverage is zero.
    for (const end = (at + columns) | 0; at < end; at = (at + 4) | 0, cell = (cell + 4) | 0) {
      const a = (coverage + cells[cell]) | 0;
      const b = (a + cells[cell | 1]) | 0;
      const c = (b + cells[cell | 2]) | 0;
      coverage = (c + cells[cell | 3]) | 0;
      if ((a | b | c | coverage) === 0) continue;
      pixels[at] = blend[shadeOf(a, shades, fineness) | pixels[at]];
      pixels[at + 1] = blend[shadeOf(b, shades, fineness) | pixels[at + 1]];
      pixels[at + 2] = blend[shadeOf(c, shades, fineness) | pixels[at + 2]];
      pixels[at + 3] = blend[shadeOf(coverage, shades, fineness) | pixels[at + 3]];
    }
  }
  cells.fill(0, 0, rows * stride);
}

/** The nearest shade, times 256. Overlapping contours may cover a pixel more than once. */
function shadeOf(coverage: number, shades: number, fineness: number): number {
  const shade = ((Math.imul(Math.abs(coverage), shades) >> fineness) + 128) & ~255;
  // Math.min would branch on whether a pixel is full, which is far less predictable.
  if (shade > shades << 8) return shades << 8;
  return shade;
}
