import { zlibSync } from "fflate";

/** Compresses to a zlib stream, favouring speed. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes, { level: 1 });
}
