import { blendOf, type Ink } from "./ink.ts";
import type { Raster } from "./raster.ts";

/**
 * Draws a pen stroke along x, y, x, y, …, which narrows towards both ends. Its bends must be gentle.
 * `inkAt` gives the ink of each piece, from the point where it starts.
 */
export function drawStroke(
  raster: Raster,
  path: readonly number[],
  thickness: number,
  inkAt: (x: number, y: number) => Ink,
): void {
  const { width, height, pixels } = raster;
  const last = path.length - 4;
  let previous: number | undefined;
  for (let i = 0; i <= last; i += 2) {
    const ink = inkAt(path[i], path[i + 1]);
    const blend = blendOf(ink);
    const shades = ink.shades | 0;
    // A piece is cut into slices one pixel wide: columns, or rows where it is steep.
    const steep = Math.abs(path[i + 3] - path[i + 1]) > Math.abs(path[i + 2] - path[i]) * 1.5 ? 1 : 0;
    const start = path[i + steep];
    const length = path[i + 2 + steep] - start;
    if (length === 0) continue;
    const side = path[i + 1 - steep];
    const slope = (path[i + 3 - steep] - side) / length;
    const reach = (thickness / 2) * Math.sqrt(1 + slope * slope);
    const startReach = i === 0 ? reach * 0.4 : reach;
    const growth = ((i === last ? reach * 0.4 : reach) - startReach) / length;
    // Where columns give way to rows, a wedge would stay open without an overlap.
    const back = previous === 1 - steep ? Math.sign(length) * thickness * 0.45 : 0;
    previous = steep;

    const along = steep ? width : 1;
    const across = steep ? 1 : width;
    const limit = (steep ? width : height) << 8;
    const end = Math.min(Math.max(start - back, start + length) + 0.5, steep ? height : width) | 0;
    const first = Math.max(Math.min(start - back, start + length) + 0.5, 0) | 0;

    // The stroke's two sides are followed in 65,536ths of a pixel, and cut each slice in 256ths.
    const offset = first + 0.5 - start;
    const nearStep = ((slope - growth) * 65536) | 0;
    const farStep = ((slope + growth) * 65536) | 0;
    let near = ((side - startReach) * 65536 + offset * nearStep) | 0;
    let far = ((side + startReach) * 65536 + offset * farStep) | 0;
    for (let slice = first; slice < end; slice++, near = (near + nearStep) | 0, far = (far + farStep) | 0) {
      const to = Math.min(far >> 8, limit);
      let from = Math.max(near >> 8, 0);
      for (let at = (Math.imul(slice, along) + Math.imul(from >> 8, across)) | 0; from < to; at = (at + across) | 0) {
        const next = (from | 255) + 1;
        const covered = Math.min(next, to) - from;
        pixels[at] = blend[((Math.imul(covered, shades) + 128) & ~255) | pixels[at]];
        from = next;
      }
    }
  }
}

/** Draws a disc with a soft edge. Meant for a radius of a few pixels. */
export function drawDot({ width, height, pixels }: Raster, x: number, y: number, radius: number, ink: Ink): void {
  const blend = blendOf(ink);
  const { shades } = ink;
  const left = Math.max(x - radius, 0) | 0;
  const right = Math.min(x + radius + 1, width) | 0;
  const bottom = Math.min(y + radius + 1, height) | 0;
  // Near the rim, the squared distance falls off by twice the radius for each pixel, which saves a square root.
  const falloff = shades / (2 * radius);
  const peak = (radius * radius + radius) * falloff + 0.5;
  for (let row = Math.max(y - radius, 0) | 0; row < bottom; row++) {
    const dy = row + 0.5 - y;
    for (let column = left, at = row * width + left; column < right; column++, at++) {
      const dx = column + 0.5 - x;
      const shade = (peak - (dx * dx + dy * dy) * falloff) | 0;
      if (shade > 0) pixels[at] = blend[(Math.min(shade, shades) << 8) | pixels[at]];
    }
  }
}
