import { constants, deflateSync } from "node:zlib";

// Flat-colour pictures are mostly runs, which need neither a search nor a large window.
const SETTINGS = { level: 1, strategy: constants.Z_RLE, windowBits: 9, memLevel: 6, chunkSize: 4096 };

/** Compresses to a zlib stream, favouring speed. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return deflateSync(bytes, SETTINGS);
}
