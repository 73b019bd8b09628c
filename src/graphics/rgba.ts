import type { Raster } from "./raster.ts";

/** Expands a raster to opaque red, green, blue and alpha bytes. An index beyond the palette is black. */
export function toRgba(
  { pixels, palette }: Raster,
  rgba: Uint8ClampedArray = new Uint8ClampedArray(pixels.length * 4),
): Uint8ClampedArray {
  // Written as bytes and copied as words, so the machine's byte order does not matter.
  const colors = new Uint32Array(256);
  const view = new DataView(colors.buffer);
  for (let i = 0; i < 256; i++) view.setUint32(i * 4, ((palette[i] ?? 0) << 8) | 255);
  const words = new Uint32Array(rgba.buffer, rgba.byteOffset, pixels.length);
  for (let i = 0; i < pixels.length; i++) words[i] = colors[pixels[i]];
  return rgba;
}
