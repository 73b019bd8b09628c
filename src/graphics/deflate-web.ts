import { type ZlibOptions, zlibSync } from "fflate";

/** Compresses to a zlib stream at a level from 0 to 9. Without one, speed comes first. */
export function deflate(bytes: Uint8Array, level = 1): Uint8Array {
  return zlibSync(bytes, { level: level as ZlibOptions["level"] });
}
