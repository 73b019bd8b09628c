import { blendOf, type Ink } from "./ink.ts";
import { type Box, boundsOf, type Contour, type Outline } from "./outline.ts";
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
  /** The coverage that one of those lines gives a pixel. */
  weight: number;
}

/** Half a shade. */
const HALF = 128;

/** Each cell holds the change in coverage from its left neighbour, in 256ths of a shade. All zero between calls. */
let scratch = new Int32Array(0);

/**
 * Fills an outline with anti-aliased edges. What lies outside the raster is clipped; infinite shapes are skipped.
 * A caller that has the outline's bounds already may give them.
 */
export function fillOutline(raster: Raster, outline: Outline, ink: Ink, box: Box = boundsOf(outline)): void {
  if (!Number.isFinite(box.right - box.left + box.bottom - box.top)) return;
  const left = clamp(box.left, raster.width);
  const top = clamp(box.top, raster.height);
  const columns = clamp(box.right + 1, raster.width) - left;
  const rows = clamp(box.bottom + 1, raster.height) - top;
  const stride = (columns + 5) & ~3;
  const fineness = 32 - Math.clz32(ink.shades - 1);
  const patch = { left, top, columns, rows, stride, fineness, weight: (ink.shades << 8) >> fineness };

  if (scratch.length < stride * rows) scratch = new Int32Array(stride * rows);
  for (const points of outline) addContour(scratch, patch, points);
  paintCells(scratch, patch, raster, ink);
}

function clamp(value: number, limit: number): number {
  return Math.min(limit, Math.max(0, value)) | 0;
}

/** Marks where each edge crosses each sampling line. Positions along a line are in 65,536ths of a pixel. */
function addContour(cells: Int32Array, patch: Patch, points: Contour): void {
  const { left, top, columns, rows, weight } = patch;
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
      // The left side of a clockwise shape runs upwards, and there coverage rises.
      const changePerLine = Math.imul(-sign, weight);
      const slope = (toX - fromX) / (toY - fromY);
      const halfStep = (slope / 2) | 0;
      // A steep edge moves less than a pixel in four lines, so one mark in their middle stands for them all.
      const together = Math.abs(halfStep) < 65536 / 8 ? (scale - 1) & 3 : 0;
      let line = least(fromLine, toLine);
      const end = (fromLine + toLine - line) | 0;
      for (let x = (fromX + (line - fromY - 0.5) * slope) | 0; line < end; ) {
        const count = (least((line | together) + 1, end) - line) | 0;
        const toMiddle = Math.imul(count, halfStep);
        let middle = (x + toMiddle) | 0;
        x = (middle + toMiddle) | 0;
        if (middle < 0) middle = 0;
        else if (middle > limit) middle = limit;
        // The pixel that the edge cuts gets a part of the change, and its right neighbour the rest.
        const change = Math.imul(count, changePerLine);
        const rest = (Math.imul(middle & 65535, change) + 32768) >> 16;
        const cell = (Math.imul(line >> fineness, stride) + (middle >> 16)) | 0;
        cells[cell] += change - rest;
        cells[cell + 1] += rest;
        line = (line + count) | 0;
      }
    }
    fromX = toX;
    fromY = toY;
    fromLine = toLine;
  }
}

/** `Math.min` for whole numbers, without its branch. */
const least = (a: number, b: number): number => (b + ((a - b) & ((a - b) >> 31))) | 0;

/** Sums the cells into pixels, and leaves them at zero. */
function paintCells(cells: Int32Array, patch: Patch, { width, pixels }: Raster, ink: Ink): void {
  const { left, top, columns, rows, stride } = patch;
  const blend = blendOf(ink);
  const beyondBlend = -blend.length | 0;
  const full = ink.shades << 8;
  for (let row = 0; row < rows; row++) {
    // Starting at half a shade rounds to the nearest.
    let coverage = HALF;
    let cell = (row * stride) | 0;
    let at = ((top + row) * width + left) | 0;
    // Four pixels a turn share the engine's checks of the arrays. Past the last column, nothing is covered.
    // Skipping those that are empty measured slower: the processor cannot predict which they are.
    for (const end = (at + columns) | 0; at < end; at = (at + 4) | 0, cell = (cell + 4) | 0) {
      let a = (coverage + cells[cell]) | 0;
      let b = (a + cells[cell | 1]) | 0;
      let c = (b + cells[cell | 2]) | 0;
      let d = (c + cells[cell | 3]) | 0;
      coverage = d;
      if ((a | b | c | d) & beyondBlend) {
        a = limited(a, full);
        b = limited(b, full);
        c = limited(c, full);
        d = limited(d, full);
      }
      pixels[at] = blend[(a & ~255) | pixels[at]];
      pixels[at + 1] = blend[(b & ~255) | pixels[at + 1]];
      pixels[at + 2] = blend[(c & ~255) | pixels[at + 2]];
      pixels[at + 3] = blend[(d & ~255) | pixels[at + 3]];
    }
  }
  cells.fill(0, 0, rows * stride);
}

/** Coverage is negative where a shape winds the other way, and more than full where its contours overlap. */
const limited = (coverage: number, full: number): number => Math.min(Math.abs(coverage - HALF) + HALF, full);
