import { isRecord, type OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import { createRaster, type Raster } from "../../graphics/raster.ts";
import { drawLandscape, HEIGHT, WIDTH } from "../scenery/landscapes.ts";
import { compressedSize } from "./file.ts";
import { type Photo, reducePhoto } from "./photo.ts";

/** What a puzzle is cut from. */
export interface Background {
  /** `WIDTH` by `HEIGHT`, and the puzzle's to change. */
  raster: Raster;
  /** The size to pad the puzzle's file to. It does not depend on the answer. */
  fileSize: number;
}

/** Leaves 16 entries of a palette for the puzzle's own marks. */
const MAX_COLORS = 240;
/** Holds any landscape, and as a data URI keeps an issued challenge under 30 kB. */
const LANDSCAPE_FILE_SIZE = 18_000;
/** A site's picture is kept larger by this many pixels, and each challenge shows another part of it. */
const SLACK = 32;
/** Room for a piece, and for a turned part that compresses less well. */
const PHOTO_FILE_MARGIN = 1.25;
const MAX_PHOTOS = 200;

/** Checks the `pictures` option and prepares them. Without any, each background is a new landscape. */
export function resolveBackgrounds(pictures: unknown, check: OptionChecker): (random: Random) => Background {
  if (pictures === undefined) {
    return (random) => ({ raster: drawLandscape(random, MAX_COLORS), fileSize: LANDSCAPE_FILE_SIZE });
  }
  if (!Array.isArray(pictures) || pictures.length === 0 || pictures.length > MAX_PHOTOS) {
    return check.fail("pictures", `must be a list of 1 to ${MAX_PHOTOS} pictures`);
  }
  const prepared = Array.from(pictures, (picture, index): Background => {
    const photo = checkPhoto(`pictures[${index}]`, picture, check);
    const raster = reducePhoto(photo, WIDTH + SLACK, HEIGHT + SLACK, MAX_COLORS);
    return { raster, fileSize: Math.max(LANDSCAPE_FILE_SIZE, Math.ceil(compressedSize(raster) * PHOTO_FILE_MARGIN)) };
  });
  return (random) => {
    const { raster, fileSize } = random.pick(prepared);
    return { raster: crop(raster, random.int(0, SLACK), random.int(0, SLACK)), fileSize };
  };
}

function checkPhoto(option: string, given: unknown, check: OptionChecker): Photo {
  if (!isRecord(given) || !ArrayBuffer.isView(given.data)) {
    return check.fail(option, 'must be { width, height, data }. Decode a file with parseJpeg from "postern/pictures"');
  }
  const width = check.integer(`${option}.width`, given.width, WIDTH / 2, 16_384);
  const height = check.integer(`${option}.height`, given.height, HEIGHT / 2, 16_384);
  const { buffer, byteOffset, byteLength } = given.data;
  if (byteLength !== width * height * 4) {
    check.fail(`${option}.data`, "must hold four bytes for each pixel: red, green, blue and alpha");
  }
  return { width, height, data: new Uint8Array(buffer, byteOffset, byteLength) };
}

function crop({ width, pixels, palette }: Raster, left: number, top: number): Raster {
  const part = createRaster(WIDTH, HEIGHT, palette);
  for (let y = 0, from = top * width + left; y < HEIGHT; y++, from += width) {
    part.pixels.set(pixels.subarray(from, from + WIDTH), y * WIDTH);
  }
  return part;
}
