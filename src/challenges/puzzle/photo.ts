import { createRaster, type Raster } from "../../graphics/raster.ts";
import { nearestIndex } from "../scenery/palette.ts";

/** A picture as red, green, blue and alpha bytes, row by row from the top left: the shape of the web's `ImageData`. */
export interface Photo {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

const CHANNELS = [16, 8, 0];
/** Colours that agree in the top six bits of each channel get the same palette entry. */
const COARSE = 0xfcfcfc;
/** The palette is chosen from every so many pixels. A prime, so that the sample does not fall into columns. */
const SAMPLING = 13;

/** Scales a photo to cover a size, cuts off evenly what sticks out, and reduces it to `maxColors`. */
export function reducePhoto(photo: Photo, width: number, height: number, maxColors: number): Raster {
  const colors = resample(photo, width, height);
  const palette = medianCut([...colors.filter((_, at) => at % SAMPLING === 0)], maxColors);
  const raster = createRaster(width, height, palette);
  const known = new Map<number, number>();
  colors.forEach((color, at) => {
    const index = known.get(color & COARSE) ?? nearestIndex(palette, color);
    known.set(color & COARSE, index);
    raster.pixels[at] = index;
  });
  return raster;
}

/** Each new pixel is the mean of those that it covers, laid over white. */
function resample(photo: Photo, width: number, height: number): Uint32Array {
  const { data } = photo;
  const scale = Math.min(photo.width / width, photo.height / height);
  const covered = (at: number, size: number, whole: number): [number, number] => {
    const start = (whole - size * scale) / 2 + at * scale;
    const first = Math.max(0, Math.floor(start));
    return [first, Math.max(first + 1, Math.floor(start + scale))];
  };
  return new Uint32Array(width * height).map((_, at) => {
    const [left, right] = covered(at % width, width, photo.width);
    const [top, bottom] = covered(Math.floor(at / width), height, photo.height);
    let color = 0;
    for (let channel = 0; channel < 3; channel++) {
      let darkness = 0;
      for (let y = top; y < bottom; y++) {
        for (let x = left, from = (y * photo.width + x) * 4; x < right; x++, from += 4) {
          darkness += (255 - data[from + channel]) * data[from + 3];
        }
      }
      color = (color << 8) | (255 - Math.round(darkness / (255 * (right - left) * (bottom - top))));
    }
    return color;
  });
}

interface Group {
  colors: number[];
  mean: number;
  /** The channel in which the colours differ most, and their summed squared error in it. */
  shift: number;
  error: number;
}

function groupOf(colors: number[]): Group {
  const group = { colors, mean: 0, shift: 0, error: 0 };
  for (const shift of CHANNELS) {
    const mean = colors.reduce((sum, color) => sum + ((color >> shift) & 255), 0) / colors.length;
    const error = colors.reduce((sum, color) => sum + (((color >> shift) & 255) - mean) ** 2, 0);
    group.mean |= Math.round(mean) << shift;
    if (error > group.error) Object.assign(group, { shift, error });
  }
  return group;
}

/** Halves the least uniform group of colours until there are enough groups, and gives their means. */
function medianCut(sample: number[], count: number): number[] {
  const groups = [groupOf(sample)];
  while (groups.length < count && groups[0].error > 0) {
    const { colors, shift } = groups[0];
    colors.sort((a, b) => ((a >> shift) & 255) - ((b >> shift) & 255));
    const half = colors.length >> 1;
    groups.splice(0, 1, groupOf(colors.slice(0, half)), groupOf(colors.slice(half)));
    groups.sort((a, b) => b.error - a.error);
  }
  return groups.map(({ mean }) => mean);
}
