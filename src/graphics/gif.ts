import gifenc from "gifenc";
import type { Raster } from "./raster.ts";

const NO_LOOP = -1;

/** Encodes a still GIF with the raster's own palette. */
export function encodeGif({ width, height, pixels, palette }: Raster): Uint8Array {
  if (palette.length < 1 || palette.length > 256) throw new RangeError("A GIF palette holds from 1 to 256 colours");
  if (Math.max(width, height) > 0xffff) throw new RangeError("A GIF is at most 65535 pixels wide and high");

  // Node's default export is the whole CommonJS module; a bundler's may be the function itself.
  const encoder = typeof gifenc === "function" ? gifenc() : gifenc.GIFEncoder();
  encoder.writeFrame(pixels, width, height, {
    palette: palette.map((color) => [color >> 16, (color >> 8) & 255, color & 255]),
    colorDepth: Math.max(Math.ceil(Math.log2(palette.length)), 2),
    repeat: NO_LOOP,
  });
  encoder.finish();
  return encoder.bytes();
}
