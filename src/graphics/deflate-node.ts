/** Compresses to a zlib stream at a level from 0 to 9. Without one, speed comes first. */
export function deflate(bytes: Uint8Array, level?: number): Uint8Array {
  // Loaded on first use, because it would slow every cold start, and the usual picture does without it.
  const { constants, deflateSync } = process.getBuiltinModule("node:zlib");
  if (level !== undefined) return deflateSync(bytes, { level });
  // Flat-colour pictures are mostly runs, which need no search. A smaller window measured slower, as it must slide.
  return deflateSync(bytes, { level: 1, strategy: constants.Z_RLE, windowBits: 14, memLevel: 6, chunkSize: 4000 });
}
