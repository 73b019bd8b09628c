import type { Awaitable, Media } from "../../core/challenge.ts";
import type { OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import { encodePng } from "../../graphics/png.ts";
import { createRaster, type Raster } from "../../graphics/raster.ts";
import { type Lettering, OPERATOR_GAP } from "./layout.ts";
import { paint } from "./paint.ts";
import { MARGIN, MIN_FONT_SIZE, resolveStyle, STYLE_KEYS, type StyleOptions } from "./style.ts";

/** What a custom image generator is given beside the text. */
export interface DrawContext {
  width: number;
  height: number;
  /** Use no other randomness, so that one token always gives the same picture. */
  random: Random;
}

/** The options that all picture challenges share. */
export interface PictureOptions extends StyleOptions {
  /** The `kind` in replies and verdicts. Default: the function's name. */
  name?: string;
  /** Replaces the built-in drawing, and with it the limits of the built-in font. */
  draw?: (text: string, context: DrawContext) => Awaitable<Media>;
}

export const PICTURE_KEYS: readonly string[] = ["name", "draw", ...STYLE_KEYS];

/** Draws the pictures of one challenge. */
export interface Picture {
  /** Throws, naming `option`, unless every character can be drawn. */
  requireGlyphs(option: string, text: string): void;
  /** Throws, naming `option`, unless the text fits at a readable size. */
  requireRoom(option: string, lettering: Lettering): void;
  /** The width of undistorted text, in ems. */
  measure(text: string): number;
  render(lettering: Lettering, random: Random): Awaitable<Media>;
}

/** Checks the `name` option. */
export function challengeName(name: unknown, check: OptionChecker): string {
  const text = check.text("name", name);
  return /^[\w-]+$/.test(text) ? text : check.fail("name", "may hold only letters, digits, - and _");
}

/** Checks the picture options and prepares to draw with them. */
export function createPicture(options: PictureOptions, check: OptionChecker): Picture {
  const style = resolveStyle(options, check);
  const draw = check.callback("draw", options.draw);
  const { width, height, font } = style;
  const measure = (text: string): number => [...text].reduce((sum, each) => sum + (font.glyph(each)?.advance ?? 0), 0);
  // Painting and encoding are synchronous, so one raster serves every request.
  let raster: Raster | undefined;

  return {
    measure,
    requireGlyphs(option, text) {
      if (draw || [...text].every((character) => font.glyph(character))) return;
      check.fail(option, 'has a character that the font lacks. Keep to ASCII and Latin-1 letters, or give "draw"');
    },
    requireRoom(option, { text, operatorAt }) {
      const ems = measure(text) + (operatorAt === undefined ? 0 : 2 * OPERATOR_GAP);
      const needed = Math.ceil(ems * MIN_FONT_SIZE) + 2 * MARGIN;
      if (draw || needed <= width) return;
      check.fail(option, `gives text too long for the picture. Shorten it, or raise "width" to at least ${needed}`);
    },
    render(lettering, random) {
      if (draw) return draw(lettering.text, { width, height, random });
      raster ??= createRaster(width, height, []);
      paint(raster, lettering, style, random);
      return { type: "image/png", bytes: encodePng(raster) };
    },
  };
}
