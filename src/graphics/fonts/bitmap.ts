import type { Glyph } from "../font.ts";
import type { Contour } from "../outline.ts";
import { BITMAPS, CHARACTERS } from "./data/bitmaps.ts";
import { cachedGlyphs, type Typeface } from "./typeface.ts";

/** Cells of 5×8, 6×13, 7×13, 8×16 and 9×15 pixels. */
export type BitmapFontName = "tiny" | "small" | "mediumbold" | "large" | "giant";

/**
 * A fixed-width bitmap font with printable ASCII, Latin-1 and −, for the `font` option.
 *
 * @example
 * ```ts
 * import { image } from "postern";
 * import { bitmapFont } from "postern/pictures";
 *
 * const challenge = image({ style: "blank", font: bitmapFont("giant") });
 * ```
 */
export function bitmapFont(name: BitmapFontName): Typeface {
  if (!Object.hasOwn(BITMAPS, name)) {
    throw new TypeError(`bitmapFont(): "name" must be one of: ${Object.keys(BITMAPS).join(", ")}`);
  }
  const { width, height, ascent, rows } = BITMAPS[name];
  const bytes = atob(rows);
  const stride = Math.ceil(width / 8);

  // A square for each pixel: neighbours share their corners, so no crack opens when the glyph is bent.
  const trace = (index: number): Glyph => {
    const outline: Contour[] = [];
    for (let row = 0; row < height; row++) {
      for (let x = 0; x < width; x++) {
        if (!(bytes.charCodeAt((index * height + row) * stride + (x >> 3)) & (128 >> (x & 7)))) continue;
        const y = row - ascent;
        outline.push([x, y, x + 1, y, x + 1, y + 1, x, y + 1].map((value) => value / height));
      }
    }
    return { advance: width / height, outline };
  };

  const characters = [...CHARACTERS];
  return {
    stem: 1 / height,
    cellHeight: height,
    glyph: cachedGlyphs((each) => (characters.includes(each) ? trace(characters.indexOf(each)) : undefined)),
  };
}
