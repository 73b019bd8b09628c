import type { Raster } from "../raster.ts";
import type { Clip } from "./clip.ts";

/** How lines are drawn. */
export interface Pen {
  /** A palette index. */
  readonly color: number;
  /** In whole pixels; 1 by default. */
  readonly thickness?: number;
  /** Sixteen bits that repeat along the line, bit 0 first; solid by default. */
  readonly pattern?: number;
  /** Combines the colour with what is there by XOR. */
  readonly xor?: boolean;
}

/** The quotient and remainder of (2·step·rise + run) / (2·run), exact even where the product passes 2^53. */
function offsetAt(step: number, rise: number, run: number): [number, number] {
  if (run === 0) return [0, 0];
  const total = 2 * step * rise + run;
  if (Number.isSafeInteger(total)) return [Math.floor(total / (2 * run)), total % (2 * run)];
  const exact = 2n * BigInt(step) * BigInt(rise) + BigInt(run);
  return [Number(exact / BigInt(2 * run)), Number(exact % BigInt(2 * run))];
}

/**
 * Draws a line between whole-number points, both included, touching each pixel once. Thickness is added along the
 * shorter axis, without end caps. Only the steps level with the clip box are walked.
 */
export function drawLine(raster: Raster, clip: Clip, x1: number, y1: number, x2: number, y2: number, pen: Pen): void {
  if (![x1, y1, x2, y2].every(Number.isSafeInteger)) return;
  if (y1 > y2) [x1, y1, x2, y2] = [x2, y2, x1, y1];
  const { color, thickness = 1, pattern = 0xffff, xor = false } = pen;
  const { width, pixels } = raster;
  const xAxis = { start: x1, length: Math.abs(x2 - x1), sign: x2 < x1 ? -1 : 1, low: clip.left, high: clip.right };
  const yAxis = { start: y1, length: y2 - y1, sign: 1, low: clip.top, high: clip.bottom };
  const flat = xAxis.length >= yAxis.length;
  const [long, short] = flat ? [xAxis, yAxis] : [yAxis, xAxis];
  const [longStride, shortStride] = flat ? [1, width] : [width, 1];

  const first = Math.max(0, long.sign > 0 ? long.low - long.start : long.start - long.high);
  const last = Math.min(long.length, long.sign > 0 ? long.high - long.start : long.start - long.low);
  if (first > last) return;
  let [offset, remainder] = offsetAt(first, short.length, long.length);
  for (let count = 0; count <= last - first; count++) {
    const step = first + count;
    if ((pattern >> (step % 16)) & 1) {
      const base = (long.start + step * long.sign) * longStride;
      const edge = short.start + offset * short.sign - (thickness >> 1);
      const end = Math.min(edge + thickness - 1, short.high);
      for (let across = Math.max(edge, short.low); across <= end; across++) {
        const at = base + across * shortStride;
        pixels[at] = xor ? pixels[at] ^ color : color;
      }
    }
    remainder += 2 * short.length;
    if (remainder >= 2 * long.length) {
      remainder -= 2 * long.length;
      offset++;
    }
  }
}
