import type { Photo } from "../challenges/puzzle/photo.ts";

const ORIENTATION_TAG = 0x112;
const ENTRY_SIZE = 12;

/**
 * Decodes a JPEG file for the `pictures` option of the puzzles, and turns it upright as its camera recorded. Rejects
 * with a TypeError if the bytes are not a whole JPEG of at most 100 megapixels.
 *
 * @example
 * ```ts
 * import { readFile } from "node:fs/promises";
 * import { slide } from "postern";
 * import { parseJpeg } from "postern/pictures";
 *
 * const challenge = slide({ pictures: [await parseJpeg(await readFile("harbour.jpg"))] });
 * ```
 */
export async function parseJpeg(bytes: Uint8Array | ArrayBuffer): Promise<Photo> {
  const { decode } = (await import("jpeg-js")).default;
  let decoded: Photo & { exifBuffer?: Uint8Array };
  try {
    decoded = decode(bytes, { useTArray: true, maxMemoryUsageInMB: 2048 });
  } catch (cause) {
    const problem = cause instanceof Error ? cause.message : cause;
    throw new TypeError(`parseJpeg(): the bytes are not a JPEG file that can be read (${problem})`, { cause });
  }
  return upright(decoded, orientationOf(decoded.exifBuffer));
}

/** The Exif orientation, from 1 to 8. It is 1, upright, if the record is missing or damaged. */
function orientationOf(exif: Uint8Array | undefined): number {
  if (!exif) return 1;
  try {
    // The decoder leaves one byte of the "Exif" marker before the TIFF header.
    const tiff = new DataView(exif.slice(1).buffer);
    const littleEndian = tiff.getUint8(0) === 0x49;
    const directory = tiff.getUint32(4, littleEndian);
    for (let entry = 0; entry < tiff.getUint16(directory, littleEndian); entry++) {
      const at = directory + 2 + entry * ENTRY_SIZE;
      if (tiff.getUint16(at, littleEndian) !== ORIENTATION_TAG) continue;
      const orientation = tiff.getUint16(at + 8, littleEndian);
      return orientation >= 1 && orientation <= 8 ? orientation : 1;
    }
  } catch {
    // The record points outside itself.
  }
  return 1;
}

function upright({ width, height, data }: Photo, orientation: number): Photo {
  if (orientation === 1) return { width, height, data };
  const swapsSides = orientation > 4;
  const flipsX = [2, 3, 7, 8].includes(orientation);
  const flipsY = [3, 4, 6, 7].includes(orientation);
  const from = new Uint32Array(data.buffer, data.byteOffset, width * height);
  const to = new Uint32Array(from.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const pixel = from[(flipsY ? height - 1 - y : y) * width + (flipsX ? width - 1 - x : x)];
      to[swapsSides ? x * height + y : y * width + x] = pixel;
    }
  }
  return { width: swapsSides ? height : width, height: swapsSides ? width : height, data: new Uint8Array(to.buffer) };
}
