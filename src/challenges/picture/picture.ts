import type { Awaitable, Media, Presentation } from "../../core/challenge.ts";
import type { OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import { advanceOf, covers } from "../../graphics/fonts/typeface.ts";
import { createRaster, type Raster } from "../../graphics/raster.ts";
import { drawCaption } from "./caption.ts";
import { resolveFormat } from "./format.ts";
import type { TextLine } from "./layout.ts";
import type { StyleOptions } from "./options.ts";
import { paint } from "./paint.ts";
import { paintPlain } from "./paint-plain.ts";
import { extentOf } from "./plain-layout.ts";
import { resolveStyle, type Style, warnOfSmallText } from "./style.ts";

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

/** Named sets of options, of which `gate.issue({ options: { variant } })` picks one. */
export type Variants<Options> = Readonly<Record<string, Omit<Options, "name" | "variants">>>;

/** In degrees. Beyond it, a reader cannot tell whether the upright operator was turned with the line. */
const MAX_SUM_ANGLE = 30;

/** Draws the pictures of one challenge. */
export interface Picture {
  presentation: Presentation;
  /** Grows with each setting that makes the text harder to read. */
  strength: number;
  /** Throws, naming `option`, unless every character can be drawn. */
  requireGlyphs(option: string, text: string): void;
  /** Throws, naming `option`, unless the text fits at a readable size. */
  requireRoom(option: string, textLine: TextLine): void;
  /** The width of undistorted text, in ems. */
  measure(text: string): number;
  render(textLine: TextLine, random: Random): Awaitable<Media>;
}

/** In pixels: the widget's inner width, the least height at which it shows a picture, and its height without one. */
const SHOWN_WIDTH = 274;
const LEAST_SHOWN_HEIGHT = 60;
const HEIGHT_WITHOUT_PICTURE = 137;

/** For a kind that shows a picture of this size above a text field. */
export function picturePresentation(width: number, height: number): Presentation {
  const shown = Math.round(height * Math.min(1, SHOWN_WIDTH / width));
  return { height: HEIGHT_WITHOUT_PICTURE + Math.max(LEAST_SHOWN_HEIGHT, shown) };
}

function strengthOf({ name, distortion, scramble, textBehind, particles }: Style): number {
  const extras = Number(scramble) + Number(textBehind) + Number(particles !== undefined);
  if (name !== "warped") return extras + (name === "blank" || name === "box" ? 0 : 1);
  return extras + Math.round(distortion.warp * 200) + distortion.noiseLines + Math.ceil(distortion.noiseDots / 10);
}

/** Checks the picture options and prepares to draw with them. */
export function createPicture(options: PictureOptions, check: OptionChecker): Picture {
  const draw = check.callback("draw", options.draw);
  const style = resolveStyle(options, check);
  const format = resolveFormat(options.format, check);
  const { width, height, font, area } = style;
  // Painting and encoding are synchronous, so one raster serves every request.
  let raster: Raster | undefined;

  return {
    presentation: picturePresentation(width, height),
    strength: draw ? 0 : strengthOf(style),
    measure: (text) => advanceOf(font, text),
    requireGlyphs(option, text) {
      if (draw || covers(font, text)) return;
      check.fail(option, 'has a character that the font lacks. Give a "font" that has them all');
    },
    requireRoom(option, textLine) {
      if (draw) return;
      if (textLine.operatorAt !== undefined && Math.abs(style.angle) > MAX_SUM_ANGLE) {
        check.fail("angle", `must be within ${MAX_SUM_ANGLE} degrees of level for a sum, or + and × look alike`);
      }
      const extent = extentOf(textLine, style);
      const pixels = (ems: number): number => Math.ceil(ems * style.minFontSize - 1e-6);
      const wide = pixels(extent.width) + width - (area.right - area.left);
      const high = pixels(extent.height) + height - (area.bottom - area.top);
      if (wide > width) {
        check.fail(option, `gives text too long for the picture. Shorten it, or raise "width" to at least ${wide}`);
      }
      if (high > height) {
        const cause = style.scramble ? "scramble" : style.angle === 0 ? "font" : "angle";
        check.fail(cause, `makes the text too tall for the picture. Raise "height" to at least ${high}`);
      }
      warnOfSmallText(
        style,
        Math.min((area.right - area.left) / extent.width, (area.bottom - area.top) / extent.height),
      );
    },
    render(textLine, random) {
      if (draw) return draw(textLine.text, { width, height, random });
      raster ??= createRaster(width, height, []);
      (style.name === "warped" ? paint : paintPlain)(raster, textLine, style, random);
      if (style.caption) drawCaption(raster, style.caption);
      return { type: format.type, bytes: format.encode(raster) };
    },
  };
}
