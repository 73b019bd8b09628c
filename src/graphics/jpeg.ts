import encode from "jpeg-js/lib/encoder.js";
import type { Raster } from "./raster.ts";
import { toRgba } from "./rgba.ts";

/** Encodes a baseline JPEG. `quality` runs from 1 (smallest) to 100 (best). */
export function encodeJpeg(raster: Raster, quality = 85): Uint8Array {
  const { width, height } = raster;
  if (!Number.isInteger(quality) || quality < 1 || quality > 100) {
    throw new RangeError("JPEG quality is a whole number from 1 to 100");
  }
  if (Math.max(width, height) > 0xffff) throw new RangeError("A JPEG is at most 65535 pixels wide and high");
  const image = { width, height, data: toRgba(raster) };
  // The copy keeps a view of Node's shared buffer pool from reaching the caller.
  return new Uint8Array(withBuffer(() => encode(image, quality).data));
}

/** jpeg-js ends with `Buffer.from(bytes)`. The call is synchronous, so no other code sees the stand-in. */
function withBuffer<T>(run: () => T): T {
  const scope: { Buffer?: unknown } = globalThis;
  if (scope.Buffer) return run();
  scope.Buffer = { from: (bytes: number[]) => Uint8Array.from(bytes) };
  try {
    return run();
  } finally {
    delete scope.Buffer;
  }
}
