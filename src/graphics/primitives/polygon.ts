import type { Raster } from "../raster.ts";
import type { Clip } from "./clip.ts";
import { type Brush, fillSpan } from "./rectangle.ts";

/** Sorts `values[low..high]` in place around middle pivots. Only the smaller side recurses, so the stack stays shallow. */
export function quicksort(values: Float64Array, low: number, high: number): void {
  while (low < high) {
    const pivot = values[(low + high) >>> 1];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j - low < high - i) {
      quicksort(values, low, j);
      low = i;
    } else {
      quicksort(values, i, high);
      high = j;
    }
  }
}

/** The column at which an edge that is not level crosses row `y`. As on DOS, it is rounded towards the edge's top. */
export function crossingAt(x1: number, y1: number, x2: number, y2: number, y: number): number {
  if (y1 > y2) return crossingAt(x2, y2, x1, y1, y);
  return x1 + Math.trunc(((y - y1) * (x2 - x1)) / (y2 - y1));
}

/** Fills the polygon x, y, x, y, … by the even-odd rule, from crossing to crossing with both included. */
export function fillPolygon(raster: Raster, clip: Clip, points: readonly number[], brush: Brush): void {
  let top = Infinity;
  let bottom = -Infinity;
  for (let i = 1; i < points.length; i += 2) {
    top = Math.min(top, points[i]);
    bottom = Math.max(bottom, points[i]);
  }
  const crossings = new Float64Array(points.length >> 1);
  for (let y = Math.max(top, clip.top); y <= Math.min(bottom, clip.bottom); y++) {
    let count = 0;
    for (let b = 0, a = points.length - 2; b < points.length; a = b, b += 2) {
      const ay = points[a + 1];
      const by = points[b + 1];
      // An edge owns its upper end only, so a vertex that is passed through counts once.
      if (ay <= y === by <= y) continue;
      crossings[count++] = crossingAt(points[a], ay, points[b], by, y);
    }
    quicksort(crossings, 0, count - 1);
    for (let i = 0; i < count; i += 2) {
      fillSpan(raster, clip, y, crossings[i], crossings[i + 1], brush);
    }
  }
}
