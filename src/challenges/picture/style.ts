import type { OptionChecker } from "../../core/options.ts";
import { defaultFont } from "../../graphics/default-font.ts";
import type { OutlineFont } from "../../graphics/font.ts";
import { type ColorOptions, type Colors, resolveColors } from "./colors.ts";
import { DISTORTIONS, type Difficulty, type Distortion } from "./difficulty.ts";

/** How a picture looks. */
export interface StyleOptions extends ColorOptions {
  /** In pixels, 40 to 1,200. Default: 200. */
  width?: number;
  /** In pixels, 24 to 400. Default: 60. */
  height?: number;
  /** Pixels to the em, from 16 to the height. Text that would not fit is drawn smaller. Default: 80% of the height. */
  fontSize?: number;
  /** Default: `normal`. */
  difficulty?: Difficulty;
  /** Thin lines behind the text, 0 to 50. Default: set by `difficulty`. */
  noiseLines?: number;
  /** Dots behind the text, 0 to 2,000. Default: set by `difficulty`. */
  noiseDots?: number;
}

/** Checked options with every default filled in. */
export interface Style {
  width: number;
  height: number;
  font: OutlineFont;
  fontSize: number;
  colors: Colors;
  distortion: Distortion;
}

export const STYLE_KEYS: readonly (keyof StyleOptions)[] = [
  "width",
  "height",
  "fontSize",
  "difficulty",
  "background",
  "textColors",
  "noiseColors",
  "noiseLines",
  "noiseDots",
];

/** Below this, distorted text is no longer read at a glance. */
export const MIN_FONT_SIZE = 16;
/** Pixels that stay free of text along each side. */
export const MARGIN = 3;

/** Checks the style options and fills in what is left out. */
export function resolveStyle(options: StyleOptions, check: OptionChecker): Style {
  const { width = 200, height = 60, difficulty = "normal" } = options;
  const preset = DISTORTIONS[check.oneOf("difficulty", difficulty, ["easy", "normal", "hard"])];
  check.integer("width", width, 40, 1200);
  check.integer("height", height, 24, 400);
  const { fontSize = height * 0.8, noiseLines = preset.noiseLines, noiseDots = preset.noiseDots } = options;
  return {
    width,
    height,
    font: defaultFont,
    fontSize: check.number("fontSize", fontSize, MIN_FONT_SIZE, height),
    colors: resolveColors(options, check),
    distortion: {
      ...preset,
      noiseLines: check.integer("noiseLines", noiseLines, 0, 50),
      noiseDots: check.integer("noiseDots", noiseDots, 0, 2000),
    },
  };
}
