import { boundsOf, type Contour, type Outline } from "./outline.ts";
import type { Raster } from "./raster.ts";

/** A run of palette entries that leads from the background to one colour, for smooth edges. */
export interface Ink {
  /** The palette index of the faintest shade. */
  first: number;
  /** The number of shades. The last is the full colour. */
  shades: number;
  /** A rank for every palette index. A shade never replaces a higher one, so soft edges leave no pale seams. */
  ranks: readonly number[];
}

/** Full coverage of a pixel is 2 to this power. */
const PRECISION = 16;

/** Each cell holds the change in coverage from its left neighbour. All zero between calls. */
let cells = new Int32Array(0);
/** A bit for each cell that an edge has touched, so that a long thin shape costs its length and not its box. */
let touched = new Int32Array(0);

/** Cells in a row: whole words of `touched`, with room for what spills over the right side. */
function strideOf(width: number): number {
  return (width + 32) & ~31;
}

/** Fills an outline with anti-aliased edges. What lies outside the raster is clipped; infinite shapes are skipped. */
export function fillOutline(raster: Raster, outline: Outline, ink: Ink): void {
  const { width, height } = raster;
  const box = boundsOf(outline);
  if (!Number.isFinite(box.right - box.left + box.bottom - box.top)) return;
  const size = strideOf(width) * height;
  if (cells.length < size) {
    cells = new Int32Array(size);
    touched = new Int32Array(size >> 5);
  }

  for (const points of outline) addContour(points, width, height);

  const firstWord = clamp(box.left - 1, width) >> 5;
  const lastWord = clamp(box.right + 2, width) >> 5;
  const bottom = clamp(box.bottom + 1, height);
  for (let y = clamp(box.top, height); y < bottom; y++) paintRow(raster, y, firstWord, lastWord, ink);
}

function clamp(value: number, limit: number): number {
  return Math.min(limit, Math.max(0, value)) | 0;
}

/** Sums one row's cells into pixels, and leaves the cells at zero. */
function paintRow({ width, pixels }: Raster, y: number, firstWord: number, lastWord: number, ink: Ink): void {
  const { shades, ranks } = ink;
  const row = y * strideOf(width);
  const line = y * width;
  let coverage = 0;
  let x = 0;
  for (let word = firstWord; word <= lastWord; word++) {
    let bits = touched[(row >> 5) + word];
    touched[(row >> 5) + word] = 0;
    for (; bits !== 0; bits &= bits - 1) {
      const next = word * 32 + 31 - Math.clz32(bits & -bits);
      const shade = Math.min(shades, (Math.abs(coverage) * shades + (1 << (PRECISION - 1))) >> PRECISION);
      if (shade > 0) {
        const index = ink.first + shade - 1;
        const rank = ranks[index];
        for (let at = line + x; at < line + next; at++) if (rank >= ranks[pixels[at]]) pixels[at] = index;
      }
      coverage += cells[row + next];
      cells[row + next] = 0;
      x = next;
    }
  }
}

/** Shares an edge's rise between a cell and the next, by how far across the cell (0 to 1) the edge runs. */
function deposit(cell: number, rise: number, across: number): void {
  const spill = (rise * across) | 0;
  cells[cell] += (rise | 0) - spill;
  cells[cell + 1] += spill;
  touched[cell >> 5] |= 1 << cell;
  touched[(cell + 1) >> 5] |= 1 << (cell + 1);
}

/** Adds the signed area to the right of each edge, row by row. */
function addContour(points: Contour, width: number, height: number): void {
  const stride = strideOf(width);
  for (let b = 0, a = points.length - 2; b < points.length; a = b, b += 2) {
    const ay = points[a + 1];
    const by = points[b + 1];
    const unit = ay < by ? 1 << PRECISION : -1 << PRECISION;
    const slope = (points[b] - points[a]) / (by - ay);
    const bottom = Math.min(Math.max(ay, by), height);
    let y = Math.max(Math.min(ay, by), 0);
    if (!(y < bottom && Number.isFinite(slope))) continue;

    let x = points[a] + (y - ay) * slope;
    for (let row = y | 0; y < bottom; row++) {
      const nextY = Math.min(row + 1, bottom);
      const nextX = x + (nextY - y) * slope;
      const rise = (nextY - y) * unit;
      const from = Math.min(x, nextX);
      const to = Math.max(x, nextX);
      const column = from | 0;
      if (column >= 0 && column < width && from >= column && to <= column + 1) {
        deposit(row * stride + column, rise, (from + to) / 2 - column);
      } else addSlant(row * stride, width, from, to, rise);
      x = nextX;
      y = nextY;
    }
  }
}

/** Adds a piece of an edge that crosses several cells of one row, or lies partly or wholly beside the raster. */
function addSlant(row: number, width: number, left: number, right: number, rise: number): void {
  // Without a mark at the right side, a span that runs off the raster would never be ended.
  if (right >= width) deposit(row + width - 1, 0, 0);
  if (left < 0) deposit(row, right <= 0 ? rise : (rise * left) / (left - right), 0);
  const risePerPixel = rise / (right - left);
  const to = Math.min(right, width);
  for (let from = Math.max(left, 0); from < to; ) {
    const column = from | 0;
    const end = Math.min(column + 1, to);
    deposit(row + column, (end - from) * risePerPixel, (from + end) / 2 - column);
    from = end;
  }
}
