import type { Random } from "../../core/random.ts";
import { crc32 } from "../../graphics/crc32.ts";
import { encodePng } from "../../graphics/png.ts";
import type { Raster } from "../../graphics/raster.ts";

/** A chunk's length, type and checksum. */
const FRAMING = 12;
/** The signature and the header chunk, which the palette follows. */
const PALETTE_AT = 33;
/** The quickest level that finds a row's likeness to the one above it. */
const COMPRESSION = 2;

/** The size of a raster's file before any padding. */
export const compressedSize = (raster: Raster): number => encodePng(raster, COMPRESSION).length;

/**
 * A PNG whose last palette entry is transparent, padded to `size` bytes, or to a multiple if it is larger.
 * How well a puzzle compresses depends on its answer: level lines shrink more than turned ones.
 */
export function encodePadded(raster: Raster, size: number, random: Random): Uint8Array {
  const png = encodePng(raster, COMPRESSION);
  const colors = raster.palette.length;
  const needed = png.length + colors + 2 * FRAMING;
  const file = new Uint8Array(Math.ceil(needed / size) * size);
  const view = new DataView(file.buffer);
  let at = 0;
  const copy = (bytes: Uint8Array): void => {
    file.set(bytes, at);
    at += bytes.length;
  };
  const addChunk = (type: string, body: Uint8Array): void => {
    const start = at + 4;
    view.setUint32(at, body.length);
    at = start;
    copy(new TextEncoder().encode(type));
    copy(body);
    view.setInt32(at, crc32(view, start, at));
    at += 4;
  };

  const pixelsAt = PALETTE_AT + FRAMING + 3 * colors;
  copy(png.subarray(0, pixelsAt));
  addChunk("tRNS", new Uint8Array(colors).fill(255, 0, -1));
  copy(png.subarray(pixelsAt, -FRAMING));
  // By the case of its letters, a private chunk that every decoder skips.
  addChunk("paDd", noise(file.length - needed, random));
  copy(png.subarray(-FRAMING));
  return file;
}

/** Bytes that a proxy's compression cannot shrink. They hide nothing, so a quick generator serves. */
function noise(length: number, random: Random): Uint8Array {
  const bytes = new Uint8Array(length);
  let state = random.int(1, 2 ** 31);
  for (let i = 0; i < length; i++) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    bytes[i] = state >>> 24;
  }
  return bytes;
}
