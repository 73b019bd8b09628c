import type { Raster } from "../raster.ts";

/** The pixels that may be drawn on, all four edges included. It must lie within the raster. */
export interface Clip {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The clip box that allows the whole raster. */
export function wholeRaster({ width, height }: Raster): Clip {
  return { left: 0, top: 0, right: width - 1, bottom: height - 1 };
}

/** Whether a pixel may be drawn on. */
export function contains(clip: Clip, x: number, y: number): boolean {
  return x >= clip.left && x <= clip.right && y >= clip.top && y <= clip.bottom;
}

/** The part of a clip box that also lies within the given edges. */
export function narrow(clip: Clip, edges: Partial<Clip>): Clip {
  return {
    left: Math.max(clip.left, edges.left ?? clip.left),
    top: Math.max(clip.top, edges.top ?? clip.top),
    right: Math.min(clip.right, edges.right ?? clip.right),
    bottom: Math.min(clip.bottom, edges.bottom ?? clip.bottom),
  };
}
