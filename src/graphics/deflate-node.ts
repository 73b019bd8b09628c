import { constants, deflateSync } from "node:zlib";

// Flat-colour pictures are mostly runs, which need no search. A smaller window measured slower, as it must slide.
const SETTINGS = { level: 1, strategy: constants.Z_RLE, windowBits: 14, memLevel: 6, chunkSize: 4000 };

/** Compresses to a zlib stream at a level from 0 to 9. Without one, speed comes first. */
export function deflate(bytes: Uint8Array, level?: number): Uint8Array {
  return deflateSync(bytes, level === undefined ? SETTINGS : { level });
}
