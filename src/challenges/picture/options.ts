import type { Typeface } from "../../graphics/fonts/typeface.ts";
import type { ColorOptions } from "./colors.ts";
import type { Difficulty } from "./difficulty.ts";
import type { PictureFormat } from "./format.ts";
import type { Color } from "./read-color.ts";

export const STYLE_NAMES = ["warped", "default", "rect", "box", "circle", "ellipse", "ec", "blank"] as const;

/** `warped` bends the text. The others set it on a pattern, and have their names from GD::SecurityImage. */
export type StyleName = (typeof STYLE_NAMES)[number];

export const CORNERS = ["top-left", "top-right", "bottom-left", "bottom-right"] as const;

/** A small label in a corner. The challenge's text keeps clear of it. */
export interface CaptionOptions {
  /** Up to 64 characters. */
  text: string;
  /** Default: `top-right`. */
  corner?: (typeof CORNERS)[number];
  /** Default: a text colour. */
  color?: Color;
  /** The colour of the edged box behind the caption, or false for no box. Default: the background. */
  strip?: Color | false;
}

/** Specks all over the picture. */
export interface ParticleOptions {
  /** How many, 1 to 50,000. Default: one to every 40 pixels. */
  density?: number;
  /** Pixels in each, along a diagonal, 1 to 10. Default: 1. */
  dots?: number;
}

/** How a picture looks. An option that the style has no use for is ignored, with a warning. */
export interface StyleOptions extends ColorOptions {
  /** Default: `warped`. */
  style?: StyleName;
  /** In pixels, 40 to 1,200. Default: 200. */
  width?: number;
  /** In pixels, 16 to 400. Default: 60. */
  height?: number;
  /** From `bitmapFont` or `parseFont` of `postern/pictures`, or `loadFont` of `postern/node`. */
  font?: Typeface;
  /** Pixels to the em, from 8 to the height; under 16 warns. Text shrinks to fit. Default: 80% of the height. */
  fontSize?: number;
  /** In place of `fontSize`: points at 96 dots to the inch, so 30 points are 40 pixels. */
  pointSize?: number;
  /** From `png`, `gif` or `jpeg` of `postern/pictures`. Default: PNG. */
  format?: PictureFormat | "png";
  /** Degrees anticlockwise, -360 to 360; for a sum, -30 to 30. Turns the line, or with `scramble` each character. */
  angle?: number;
  /** An outline around the picture. Default: true, except for `warped`. */
  frame?: boolean;
  /** Of the pattern's lines and the frame, 1 to 8 pixels. Default: 1. */
  thickness?: number;
  /** Of the pattern and the frame; for `box`, of the inside. Default: one that leaves the text readable. */
  lineColor?: Color;
  /** Default: false. */
  particles?: boolean | ParticleOptions;
  /** Default: none. */
  caption?: string | CaptionOptions | false;
  /** Grid cells or rings, 1 to 100; for `box`, the width of the border. Default: up to 10, by the picture's size. */
  lines?: number;
  /** Draw the pattern over the text. Default: false. */
  textBehind?: boolean;
  /** Spread and turn the characters one by one. Not for `warped`, which always does. Default: false. */
  scramble?: boolean;
  /** For `warped`. Default: `normal`. */
  difficulty?: Difficulty;
  /** For `warped`: thin lines behind the text, 0 to 50. Default: set by `difficulty`. */
  noiseLines?: number;
  /** For `warped`: dots behind the text, 0 to 2,000. Default: set by `difficulty`. */
  noiseDots?: number;
}

const WARPED_KEYS = ["difficulty", "noiseColors", "noiseLines", "noiseDots"] as const;

export const STYLE_KEYS: readonly (keyof StyleOptions)[] = [
  "style",
  "width",
  "height",
  "font",
  "fontSize",
  "pointSize",
  "format",
  "background",
  "textColors",
  "lineColor",
  "angle",
  "frame",
  "thickness",
  "particles",
  "caption",
  "lines",
  "textBehind",
  "scramble",
  ...WARPED_KEYS,
];

/** The options that would have no effect beside the others, each with the reason. */
export function unusedOptions(options: StyleOptions & { draw?: unknown }): Map<keyof StyleOptions, string> {
  const { style = "warped", frame = style !== "warped" } = options;
  const unused = new Map<keyof StyleOptions, string>();
  const add = (keys: readonly (keyof StyleOptions)[], reason = `to the style "${style}"`): void => {
    for (const key of keys) if (options[key] !== undefined) unused.set(key, `does not apply ${reason}`);
  };
  const hasLines = style !== "warped" && style !== "blank" && style !== "box";

  add(style === "warped" ? ["scramble"] : WARPED_KEYS);
  if (!hasLines) add(style === "box" ? ["textBehind"] : ["textBehind", "lines"]);
  if (!hasLines && !frame) {
    add(style === "box" ? ["thickness"] : ["thickness", "lineColor"], `to the style "${style}" without "frame"`);
  }
  if (style === "box" && options.lineColor !== undefined) add(["background"], 'to a box that "lineColor" fills');
  if (options.draw) {
    const builtIn = STYLE_KEYS.filter((key) => key !== "width" && key !== "height");
    add(builtIn, 'beside "draw"');
  }
  return unused;
}
