import { CODE_BITS, flatCode } from "./flat-code.ts";
import type { Raster } from "./raster.ts";

/**
 * The largest picture that {@link deflateFlat} takes. It spends a bit on every two pixels of background, where a
 * library finds runs, so beyond this the library is worth its set-up. The checksum's sums also stay exact.
 */
export const MOST_FLAT_PIXELS = 24_000;

const ADLER_MODULUS = 65_521;
const END_OF_BLOCK = 256;

let scratch: DataView | undefined;
/** The bytes of `scratch` that the last call wrote. */
let used = 0;

/**
 * Packs a raster of up to 16 colours into unfiltered PNG rows and compresses them to a zlib stream, in one pass.
 * The next call overwrites the result.
 */
export function deflateFlat({ width, height, pixels }: Raster): Uint8Array {
  const { codes, opening, openingBits } = flatCode();
  // At worst a picture is one pixel wide, and each pixel takes a bit for its row and the longest code.
  scratch ??= new DataView(new ArrayBuffer(opening.length + (MOST_FLAT_PIXELS * (CODE_BITS + 1)) / 8 + 16));
  const output = scratch;
  const bytes = new Uint8Array(output.buffer);
  const input = new DataView(pixels.buffer, pixels.byteOffset, pixels.length);
  // The code of the background is a single 0 bit, so in a cleared buffer it needs no writing.
  bytes.fill(0, 0, used);
  bytes.set(opening);

  let position = openingBits | 0;
  let sum = 1;
  let sumOfSums = 0;
  for (let from = 0, y = 0; y < height; y++) {
    const end = (from + width) | 0;
    // A row opens with filter type 0.
    position++;
    sumOfSums += sum;
    // Eight pixels at a time: finding the exact ends of runs would cost more in wrongly predicted branches.
    for (const last = (end - 7) | 0; from < last; from = (from + 8) | 0) {
      const left = input.getInt32(from, true);
      const right = input.getInt32(from + 4, true);
      sumOfSums += sum << 2;
      if ((left | right) === 0) {
        position = (position + 4) | 0;
        continue;
      }
      const a = ((left << 4) | (left >> 8)) & 255;
      const b = ((left >> 12) | (left >> 24)) & 255;
      const c = ((right << 4) | (right >> 8)) & 255;
      const d = ((right >> 12) | (right >> 24)) & 255;
      position = put(output, position, codes[a], codes[b]);
      position = put(output, position, codes[c], codes[d]);
      sum = (sum + a + b + c + d) | 0;
      sumOfSums += ((a << 2) + b + ((b + c) << 1) + d) | 0;
    }
    while (from < end) {
      const byte = (pixels[from++] << 4) | (from < end ? pixels[from++] : 0);
      position = put(output, position, codes[byte], 0);
      sum += byte;
      sumOfSums += sum;
    }
  }

  const checksumAt = (put(output, position, codes[END_OF_BLOCK], 0) + 7) >> 3;
  output.setUint16(checksumAt, sumOfSums % ADLER_MODULUS);
  output.setUint16(checksumAt + 2, sum % ADLER_MODULUS);
  used = checksumAt + 4;
  return bytes.subarray(0, used);
}

/** Writes two codes at a position in bits, and returns the position after them. */
function put(output: DataView, position: number, first: number, second: number): number {
  const at = position >> 3;
  const bits = (first >> 4) | ((second >> 4) << (first & 15));
  output.setInt32(at, output.getUint8(at) | (bits << (position & 7)), true);
  return (position + (first & 15) + (second & 15)) | 0;
}
