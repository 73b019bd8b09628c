import type { Raster } from "../raster.ts";
import { type Clip, contains } from "./clip.ts";
import { type Brush, fillSpan } from "./rectangle.ts";

/**
 * Paints over every colour from a seed, through side neighbours, up to the `border` index or the clip box.
 * As on DOS, it does not move up or down within the box's first or last column.
 */
export function floodFill(
  raster: Raster,
  clip: Clip,
  seedX: number,
  seedY: number,
  border: number,
  brush: Brush,
): void {
  if (!contains(clip, seedX, seedY)) return;
  const { width, pixels } = raster;
  // A pattern can write the old colour back, so the pixels cannot tell where the fill has been.
  const visited = new Uint8Array((clip.bottom - clip.top + 1) * width);
  const skipped = clip.top * width;
  const isOpen = (at: number): boolean => pixels[at] !== border && visited[at - skipped] === 0;
  const seeds = [seedY * width + seedX];
  const seedRuns = (from: number, to: number): void => {
    for (let at = from; at <= to; at++) if (isOpen(at) && (at === from || !isOpen(at - 1))) seeds.push(at);
  };

  for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
    if (!isOpen(seed)) continue;
    const y = Math.floor(seed / width);
    const row = y * width;
    let from = seed;
    let to = seed;
    while (from > row + clip.left && isOpen(from - 1)) from--;
    while (to < row + clip.right && isOpen(to + 1)) to++;
    visited.fill(1, from - skipped, to - skipped + 1);
    fillSpan(raster, clip, y, from - row, to - row, brush);
    const [first, last] = [Math.max(from, row + clip.left + 1), Math.min(to, row + clip.right - 1)];
    if (y > clip.top) seedRuns(first - width, last - width);
    if (y < clip.bottom) seedRuns(first + width, last + width);
  }
}
