import { mix } from "../../graphics/color.ts";
import { createRaster, type Raster } from "../../graphics/raster.ts";
import { Palette } from "./palette.ts";

/** Colours the pixels of row `y` from `from` up to `to`. All three are whole numbers within the picture. */
export type Paint = (y: number, from: number, to: number) => void;

/** A length in pixels at each height of a shape, from 0 at its top to 1 at its bottom. */
type Profile = (share: number) => number;

/**
 * Draws flat shapes row by row, in indexed colour. Edges are not smoothed: the picture is shown at half its size,
 * which smooths them, and long runs of one colour keep the file small.
 */
export class Canvas {
  readonly raster: Raster;
  readonly width: number;
  readonly height: number;
  readonly #palette: Palette;

  constructor(width: number, height: number, maxColors: number) {
    this.width = width;
    this.height = height;
    this.#palette = new Palette(maxColors);
    this.raster = createRaster(width, height, this.#palette.colors);
  }

  solid(color: number): Paint {
    const { pixels, width } = this.raster;
    const index = this.#palette.indexOf(color);
    return (y, from, to) => pixels.fill(index, y * width + from, y * width + to);
  }

  /** Changes from one colour at `top` to another at `bottom`, in so many steps. */
  gradient(first: number, last: number, top: number, bottom: number, steps: number): Paint {
    const shades: Paint[] = [];
    return (y, from, to) => {
      const step = Math.max(0, Math.min(steps, Math.round(((y - top) / (bottom - top)) * steps)));
      shades[step] ??= this.solid(mix(first, last, step / steps));
      shades[step](y, from, to);
    };
  }

  /** Lays a colour over what is there, with an opacity from 0 to 1. */
  tint(color: number, opacity: number): Paint {
    const { pixels, width, palette } = this.raster;
    const tinted = new Int16Array(256).fill(-1);
    return (y, from, to) => {
      for (let at = y * width + from, end = y * width + to; at < end; at++) {
        const under = pixels[at];
        if (tinted[under] < 0) tinted[under] = this.#palette.indexOf(mix(palette[under], color, opacity));
        pixels[at] = tinted[under];
      }
    };
  }

  /** Fills the area between a left and a right edge. */
  between(top: number, height: number, left: Profile, right: Profile, paint: Paint): void {
    const end = Math.min(this.height, Math.round(top + height));
    for (let y = Math.max(0, Math.round(top)); y < end; y++) {
      const share = Math.min(1, Math.max(0, (y + 0.5 - top) / height));
      const from = Math.max(0, Math.round(left(share)));
      const to = Math.min(this.width, Math.round(right(share)));
      if (from < to) paint(y, from, to);
    }
  }

  /** Fills a shape that is the same on both sides of `x`. */
  symmetric(x: number, top: number, height: number, halfWidth: Profile, paint: Paint): void {
    const left: Profile = (share) => x - halfWidth(share);
    this.between(top, height, left, (share) => x + halfWidth(share), paint);
  }

  box(left: number, top: number, width: number, height: number, paint: Paint): void {
    this.symmetric(left + width / 2, top, height, () => width / 2, paint);
  }

  ellipse(x: number, y: number, across: number, down: number, paint: Paint): void {
    this.symmetric(x, y - down, 2 * down, (share) => across * roundness(share), paint);
  }

  /** Fills all that lies between a line, which gives a height for each column, and `bottom`. */
  under(line: Int16Array, bottom: number, paint: Paint): void {
    const highest = line.reduce((a, b) => Math.min(a, b));
    const lowest = line.reduce((a, b) => Math.max(a, b));
    const masked = onSideOf(line, "below", paint);
    for (let y = Math.max(0, highest); y < Math.min(bottom, this.height); y++) {
      (y < lowest ? masked : paint)(y, 0, this.width);
    }
  }
}

/** The profile of a circle whose radius is 1. */
export const roundness: Profile = (share) => 2 * Math.sqrt(share * (1 - share));

/** Limits a paint to one side of a line, which gives a height for each column. */
export function onSideOf(line: Int16Array, side: "above" | "below", paint: Paint): Paint {
  const below = side === "below";
  return (y, from, to) => {
    for (let x = from; x < to; ) {
      while (x < to && y >= line[x] !== below) x++;
      const start = x;
      while (x < to && y >= line[x] === below) x++;
      if (start < x) paint(y, start, x);
    }
  };
}
