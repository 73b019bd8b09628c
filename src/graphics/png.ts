import { deflate } from "#deflate";
import type { Raster } from "./raster.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const INDEXED_COLOR = 3;
/** A chunk's length, type and checksum. */
const FRAMING = 12;

let crcTable: Int32Array | undefined;
let scratch = new Uint8Array(0);

function crc32(bytes: Uint8Array, start: number, end: number): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  });
  const table = crcTable;
  let crc = -1;
  for (let i = start; i < end; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

function bigEndian(value: number): number[] {
  return [value >>> 24, (value >> 16) & 255, (value >> 8) & 255, value & 255];
}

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
    // Challenge pictures have 16 colours, so that depth is spared the inner loop.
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

  const header = [...bigEndian(width), ...bigEndian(height), depth, INDEXED_COLOR, 0, 0, 0];
  const colors: number[] = [];
  for (const color of palette) colors.push(color >> 16, (color >> 8) & 255, color & 255);
  const data = deflate(scanlines(raster, depth), level);

  const file = new Uint8Array(SIGNATURE.length + 4 * FRAMING + header.length + colors.length + data.length);
  file.set(SIGNATURE);
  let at = writeChunk(file, SIGNATURE.length, "IHDR", header);
  at = writeChunk(file, at, "PLTE", colors);
  at = writeChunk(file, at, "IDAT", data);
  writeChunk(file, at, "IEND", []);
  return file;
}

function writeChunk(file: Uint8Array, at: number, type: string, body: ArrayLike<number>): number {
  const end = at + 8 + body.length;
  file.set(bigEndian(body.length), at);
  for (let i = 0; i < 4; i++) file[at + 4 + i] = type.charCodeAt(i);
  file.set(body, at + 8);
  file.set(bigEndian(crc32(file, at + 4, end)), end);
  return end + 4;
}
