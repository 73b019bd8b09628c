import { warnOnce } from "../../core/environment.ts";
import { isRecord, type OptionChecker } from "../../core/options.ts";
import { defaultFont } from "../../graphics/default-font.ts";
import type { Typeface } from "../../graphics/fonts/typeface.ts";
import type { Box } from "../../graphics/outline.ts";
import { type Caption, resolveCaption } from "./caption.ts";
import { type Colors, resolveColors } from "./colors.ts";
import { DISTORTIONS, type Distortion } from "./difficulty.ts";
import { type ParticleOptions, STYLE_NAMES, type StyleName, type StyleOptions, unusedOptions } from "./options.ts";
import { resolveParticles } from "./particles.ts";
import { checkColor, checkColors } from "./read-color.ts";

/** Checked options with every default filled in. */
export interface Style {
  name: StyleName;
  width: number;
  height: number;
  /** Where text may go: clear of the sides, the frame, the border and the caption. */
  area: Box;
  font: Typeface;
  fontSize: number;
  /** The least size to which text may shrink. */
  minFontSize: number;
  colors: Colors;
  /** Undefined when each picture picks its own. */
  lineColor?: number;
  distortion: Distortion;
  /** Degrees anticlockwise, from -180 up to 180. */
  angle: number;
  lines: number;
  thickness: number;
  frame: boolean;
  textBehind: boolean;
  scramble: boolean;
  particles?: Required<ParticleOptions>;
  caption?: Caption;
}

/** Below this, distorted text is no longer read at a glance. */
const READABLE_FONT_SIZE = 16;
/** Text shrinks no further than this to fit, unless a smaller size was asked for. */
const LEAST_SHRUNK_SIZE = 12;
const MIN_FONT_SIZE = 8;
/** Pixels that stay free of text along each side. */
export const MARGIN = 3;
const PIXELS_PER_POINT = 96 / 72;

/** Checks the style options and fills in what is left out. */
export function resolveStyle(options: StyleOptions & { draw?: unknown }, check: OptionChecker): Style {
  const { style = "warped", width = 200, height = 60, frame = style !== "warped" } = options;
  const name = check.oneOf("style", style, STYLE_NAMES);
  const unused = unusedOptions(options);
  for (const [option, reason] of unused) {
    if (options.draw) check.fail(option, reason);
    warnOnce("unused-picture-option", `the picture option "${option}" ${reason}, and is ignored.`);
  }
  check.integer("width", width, 40, 1200);
  check.integer("height", height, 16, 400);

  const usualLines = Math.min(10, Math.floor(name === "box" ? height / 10 : Math.min(width / 16, height / 6)));
  const { lines = usualLines, thickness = 1, textBehind = false, scramble = false, angle = 0 } = options;
  check.integer("lines", lines, unused.has("lines") ? 0 : 1, 100);
  check.integer("thickness", thickness, unused.has("thickness") ? 0 : 1, 8);
  check.boolean("frame", frame);
  check.number("angle", angle, -360, 360);

  const fontSettings = resolveFont(options, name, height, check);
  if (fontSettings.font.cellHeight && name !== "warped" && angle % 90 !== 0) {
    check.fail("angle", "must be a multiple of 90 for a bitmap font, whose pixels stay square");
  }
  const lineColor = options.lineColor === undefined ? undefined : checkColor("lineColor", options.lineColor, check);
  const fillsBox = name === "box" && lineColor !== undefined;
  if (fillsBox && options.background !== undefined) checkColor("background", options.background, check);
  if (
    fillsBox &&
    options.textColors !== undefined &&
    checkColors("textColors", options.textColors, check).includes(lineColor)
  ) {
    check.fail("lineColor", 'fills the box, so it must differ from "textColors"');
  }
  const colors = resolveColors(fillsBox ? { ...options, background: options.lineColor } : options, check);
  const border = Math.max(frame ? thickness : 0, name === "box" ? lines : 0);
  const caption = resolveCaption(options.caption, { width, height, border, colors, font: fontSettings.font }, check);

  const inset = Math.max(MARGIN, border + 2);
  const area = { left: inset, top: inset, right: width - inset, bottom: height - inset };
  const requireHeight = (option: string): void => {
    if (Math.min(area.bottom - area.top, area.right - area.left) >= fontSettings.minFontSize * 0.8) return;
    check.fail(option, "leaves no room for the text. Make the picture larger");
  };
  requireHeight(name === "box" && lines >= thickness ? "lines" : "thickness");
  if (caption?.atTop) area.top = Math.max(area.top, caption.box.bottom + 1);
  else if (caption) area.bottom = Math.min(area.bottom, caption.box.top - 1);
  requireHeight("caption");

  return {
    ...fontSettings,
    name,
    width,
    height,
    area,
    colors,
    lineColor,
    distortion: resolveDistortion(options, fontSettings.fontSize < READABLE_FONT_SIZE || colors.isFaint, check),
    angle: ((angle + 540) % 360) - 180,
    lines,
    thickness,
    frame,
    textBehind: check.boolean("textBehind", textBehind) && !unused.has("textBehind"),
    scramble: check.boolean("scramble", scramble) && !unused.has("scramble"),
    particles: resolveParticles(options.particles, width * height, check),
    caption,
  };
}

/** Warns if text is hard to read at the style's size, or at `fitting`, the largest at which it fits. */
export function warnOfSmallText({ name, font, fontSize }: Style, fitting: number): void {
  // An unbent bitmap font is made for its own size, however small.
  if (font.cellHeight && name !== "warped") return;
  const size = Math.floor(Math.min(fontSize, fitting) + 1e-6);
  if (size >= READABLE_FONT_SIZE) return;
  warnOnce(
    "small-text",
    `a picture's text may be as small as ${size} pixels, and under ${READABLE_FONT_SIZE} it is hard to read. Raise "fontSize", or make the picture larger.`,
  );
}

function resolveFont(
  { font = defaultFont, fontSize, pointSize }: StyleOptions,
  name: StyleName,
  height: number,
  check: OptionChecker,
): Pick<Style, "font" | "fontSize" | "minFontSize"> {
  if (!isRecord(font) || typeof font.glyph !== "function") {
    check.fail(
      "font",
      'must be a font. Import bitmapFont or parseFont from "postern/pictures", or await loadFont from "postern/node"',
    );
  }
  const { cellHeight } = font;
  const fixedSize = name === "warped" ? undefined : cellHeight;
  const least = fixedSize ?? MIN_FONT_SIZE;
  // One zoom for all bitmap fonts, so that tiny stays smaller than giant.
  let size = cellHeight
    ? Math.max(fixedSize ?? READABLE_FONT_SIZE, cellHeight * Math.floor(height / 20))
    : height * 0.8;
  if (fontSize !== undefined) size = check.number("fontSize", fontSize, least, height);
  if (pointSize !== undefined) {
    if (fontSize !== undefined) check.fail("pointSize", 'replaces "fontSize". Give one or the other');
    size = check.number("pointSize", pointSize, least * 0.75, height * 0.75) * PIXELS_PER_POINT;
  }
  return { font, fontSize: size, minFontSize: fixedSize ?? Math.min(size, LEAST_SHRUNK_SIZE) };
}

/** Small or faint text hardly stands out from the clutter, so it needs gaps and less clutter to stay readable. */
function gentler({ turn, overlap, curve, noiseLines, noiseDots, ...rest }: Distortion): Distortion {
  return {
    ...rest,
    turn: turn * 0.7,
    overlap: overlap - 0.14,
    curve: curve * 0.4,
    noiseLines: noiseLines >> 1,
    noiseDots: noiseDots >> 1,
  };
}

function resolveDistortion(options: StyleOptions, isHardToSee: boolean, check: OptionChecker): Distortion {
  const { difficulty = "normal" } = options;
  const usual = DISTORTIONS[check.oneOf("difficulty", difficulty, ["easy", "normal", "hard"])];
  const preset = isHardToSee ? gentler(usual) : usual;
  const { noiseLines = preset.noiseLines, noiseDots = preset.noiseDots } = options;
  return {
    ...preset,
    noiseLines: check.integer("noiseLines", noiseLines, 0, 50),
    noiseDots: check.integer("noiseDots", noiseDots, 0, 2000),
  };
}
