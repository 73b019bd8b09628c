import { deflate } from "#deflate";
import { crc32 } from "./crc32.ts";
import { deflateFlat, MOST_FLAT_PIXELS } from "./deflate-flat.ts";
import type { Raster } from "./raster.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const INDEXED_COLOR = 3;
const HEADER_SIZE = 13;
/** A chunk's length, type and checksum. */
const FRAMING = 12;

let scratch = new Uint8Array(0);

/** Packs the rows, unfiltered, into a buffer that the next call overwrites. */
function scanlines({ width, height, pixels }: Raster, depth: number): Uint8Array {
  const size = (Math.ceil((width * depth) / 8) + 1) * height;
  if (scratch.length < size) scratch = new Uint8Array(size);
  const lines = scratch;
  let to = 0;
  let from = 0;
  for (let y = 0; y < height; y++) {
    const end = from + width;
    lines[to++] = 0;
    // Most pictures have this depth, so it is spared the inner loop.
    if (depth === 4) for (; from + 1 < end; from += 2) lines[to++] = (pixels[from] << 4) | pixels[from + 1];
    while (from < end) {
      let byte = 0;
      for (let shift = 8 - depth; shift >= 0 && from < end; shift -= depth) byte |= pixels[from++] << shift;
      lines[to++] = byte;
    }
  }
  return lines.subarray(0, size);
}

/**
 * Encodes an indexed-colour PNG at the lowest bit depth that holds the palette.
 * `level` runs from 0 (no compression) to 9 (the most). Without it, speed comes first.
 */
export function encodePng(raster: Raster, level?: number): Uint8Array {
  const { width, height, palette } = raster;
  const depth = [1, 2, 4, 8].find((bits) => palette.length <= 1 << bits);
  if (!depth || palette.length === 0) throw new RangeError("A PNG palette holds from 1 to 256 colours");
  if (level !== undefined && !(Number.isInteger(level) && level >= 0 && level <= 9)) {
    throw new RangeError("PNG compression is a whole number from 0 to 9");
  }

  // The fast compressor is tuned to warped text, which has a full palette. Patterns come out smaller without it.
  const isFlat = level === undefined && palette.length === 16 && width * height <= MOST_FLAT_PIXELS;
  const data = isFlat ? deflateFlat(raster) : deflate(scanlines(raster, depth), level);

  const file = new Uint8Array(SIGNATURE.length + 4 * FRAMING + HEADER_SIZE + 3 * palette.length + data.length);
  const view = new DataView(file.buffer);
  file.set(SIGNATURE);
  // Each chunk's body is written first, and then framed.
  let body = SIGNATURE.length + 8;
  view.setUint32(body, width);
  view.setUint32(body + 4, height);
  file[body + 8] = depth;
  file[body + 9] = INDEXED_COLOR;
  body = frame(view, "IHDR", body, HEADER_SIZE);
  for (let i = 0; i < palette.length; i++) view.setInt32(body + 3 * i, palette[i] << 8);
  body = frame(view, "PLTE", body, 3 * palette.length);
  file.set(data, body);
  body = frame(view, "IDAT", body, data.length);
  frame(view, "IEND", body, 0);
  return file;
}

/** Puts length, type and checksum around a chunk's body, and returns where the next body starts. */
function frame(view: DataView, type: string, body: number, length: number): number {
  view.setUint32(body - 8, length);
  for (let i = 0; i < 4; i++) view.setUint8(body - 4 + i, type.charCodeAt(i));
  view.setInt32(body + length, crc32(view, body - 4, body + length));
  return body + length + FRAMING;
}
