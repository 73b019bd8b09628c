import type { OptionChecker } from "../../core/options.ts";
import { mix } from "../../graphics/color.ts";
import { defaultFont } from "../../graphics/default-font.ts";
import { fillOutline } from "../../graphics/fill.ts";
import { advanceOf, covers, type Typeface } from "../../graphics/fonts/typeface.ts";
import { type Box, boundsOf, type Contour, type Outline, scaleAndMove } from "../../graphics/outline.ts";
import type { Raster } from "../../graphics/raster.ts";
import { drawBorder, fillBox } from "./boxes.ts";
import { type Colors, checkContrast, readableOn } from "./colors.ts";
import { type CaptionOptions, CORNERS } from "./options.ts";
import { checkColor } from "./read-color.ts";

/** A caption, ready to draw. */
export interface Caption {
  /** In whole pixels; `right` and `bottom` lie just outside. */
  box: Box;
  atTop: boolean;
  outline: Outline;
  /** The colour behind the text, then the shades of the text. */
  palette: readonly number[];
  strip: boolean;
}

interface CaptionContext {
  width: number;
  height: number;
  /** The thickness of the frame or the box's border. */
  border: number;
  colors: Colors;
  font: Typeface;
}

const SHADES = 4;
const PADDING = { x: 4, y: 2 };

/** Checks the `caption` option and sets its text. */
export function resolveCaption(
  given: string | CaptionOptions | false | undefined,
  picture: CaptionContext,
  check: OptionChecker,
): Caption | undefined {
  if (given === undefined || given === false) return undefined;
  const options = typeof given === "string" ? { text: given } : given;
  check.keys(options, ["text", "corner", "color", "strip"], "caption");
  const { corner = "top-right", color, strip } = options;
  check.oneOf("caption.corner", corner, CORNERS);
  const text = check.text("caption.text", options.text).normalize().trim();
  if (text.length > 64) check.fail("caption.text", "must have at most 64 characters");
  const font: Typeface =
    [picture.font, defaultFont].find((each) => covers(each, text)) ??
    check.fail("caption.text", "has a character that the font lacks");

  const size = font.cellHeight ?? Math.max(11, Math.round(picture.height / 7));
  const outline = typeset(text, font, size);
  const ink = boundsOf(outline);
  const width = Math.ceil(ink.right) - Math.floor(ink.left) + 2 * PADDING.x;
  const height = Math.ceil(ink.bottom) - Math.floor(ink.top) + 2 * PADDING.y;
  // Without a strip to cover it, the border would run through the letters.
  const inset = strip === false ? picture.border : 0;
  const needed = width + 2 * inset;
  if (needed > picture.width) check.fail("caption.text", `is too long. Shorten it, or raise "width" to ${needed}`);
  const atTop = corner.startsWith("top");
  const left = corner.endsWith("left") ? inset : picture.width - width - inset;
  const top = atTop ? inset : picture.height - height - inset;
  scaleAndMove(outline, 1, left + PADDING.x - Math.floor(ink.left), top + PADDING.y - Math.floor(ink.top));

  const hasOwnStrip = strip !== undefined && strip !== false;
  const backColor = hasOwnStrip ? checkColor("caption.strip", strip, check) : picture.colors.background;
  const usual = hasOwnStrip ? readableOn(backColor).at(-1) : picture.colors.text.at(-1)?.at(-1);
  const textColor = color === undefined ? (usual ?? 0) : checkColor("caption.color", color, check);
  checkContrast("caption.color", textColor, backColor, check);
  return {
    box: { left, top, right: left + width, bottom: top + height },
    atTop,
    outline,
    palette: Array.from({ length: SHADES + 1 }, (_, shade) => mix(backColor, textColor, shade / SHADES)),
    strip: strip !== false,
  };
}

function typeset(text: string, font: Typeface, size: number): Outline {
  const outline: Contour[] = [];
  let x = 0;
  for (const character of text) {
    const shape = font.glyph(character)?.outline.map((points) => points.slice()) ?? [];
    scaleAndMove(shape, size, x, 0);
    outline.push(...shape);
    x += advanceOf(font, character) * size;
  }
  return font.cellHeight ? outline.map((points) => points.map(Math.round)) : outline;
}

/** Draws the caption over all else, in colours that it adds to the palette. */
export function drawCaption(raster: Raster, { box, outline, palette, strip }: Caption): void {
  const base = raster.palette.length;
  raster.palette = [...raster.palette, ...palette];
  if (strip) {
    fillBox(raster, box, base);
    drawBorder(raster, box, 1, base + SHADES);
  }
  fillOutline(raster, outline, { first: base + 1, shades: SHADES, ranks: raster.palette.map(() => 0) });
}
