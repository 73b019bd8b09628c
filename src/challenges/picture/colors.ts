import { warnOnce } from "../../core/environment.ts";
import type { OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import { contrast, mix } from "../../graphics/color.ts";
import { INKS } from "./inks.ts";
import { type Color, checkColor, checkColors } from "./read-color.ts";

/** The colours of a picture. */
export interface ColorOptions {
  /** Default: a warm off-white. */
  background?: Color;
  /** A picture uses up to four. A contrast under 4.5 to 1 with the background warns. Default: a set that has more. */
  textColors?: Color | readonly Color[];
  /** For `warped`: the curve, lines and dots. A picture uses one. Default: two colours of its text. */
  noiseColors?: Color | readonly Color[];
}

/** Ready-made shades of each colour on one background. */
export interface Colors {
  background: number;
  text: readonly (readonly number[])[];
  /** For the last of a picture's inks, which has fewer shades: of `noiseColors`, or else of the text colours. */
  last: readonly (readonly number[])[];
  hasNoiseColors: boolean;
  /** Whether a text colour has poor contrast. */
  isFaint: boolean;
}

const MIN_CONTRAST = 4.5;
// Different in hue but not in brightness: a person can tell curve from text, but a greyscale threshold cannot.
const DARK_TEXT = [0x1d4ed8, 0xcf1f3f, 0x04724d, 0x9127cf, 0x9a4a06, 0x434c5a];
const LIGHT_TEXT = [0x93c5fd, 0xfda4af, 0x4fd6a8, 0xd8a8fd, 0xf2b93b, 0xb8c0cc];

/** Warns of text that is hard to read on `behind`, and refuses text that cannot be seen at all. */
export function checkContrast(option: string, color: number, behind: number, check: OptionChecker): void {
  if (color === behind) check.fail(option, "must differ from the colour behind the text");
  const ratio = contrast(color, behind);
  if (ratio >= MIN_CONTRAST) return;
  warnOnce(
    "low-contrast",
    `"${option}" gives a picture's text a contrast of ${Math.floor(ratio * 10) / 10} to 1. Many people need ${MIN_CONTRAST} to 1.`,
  );
}

/** Checks the colour options and fills in what is left out. */
export function resolveColors(options: ColorOptions, check: OptionChecker): Colors {
  const { background: given = "#faf7f0", textColors, noiseColors } = options;
  const background = checkColor("background", given, check);
  const text = textColors === undefined ? readableOn(background) : checkColors("textColors", textColors, check);
  for (const color of text) checkContrast("textColors", color, background, check);
  const noise = noiseColors === undefined ? text : checkColors("noiseColors", noiseColors, check);

  const ramp = (color: number, shades: number): number[] =>
    Array.from({ length: shades }, (_, i) => mix(background, color, (i + 1) / shades));
  return {
    background,
    text: text.map((color) => ramp(color, INKS[0].text.shades)),
    last: noise.map((color) => ramp(color, INKS[3].text.shades)),
    hasNoiseColors: noiseColors !== undefined,
    isFaint: text.some((color) => contrast(color, background) < MIN_CONTRAST),
  };
}

/** Black or white reaches 4.58 to 1 on any background, so moving towards the better of them always succeeds. */
export function readableOn(background: number): number[] {
  const extreme = contrast(background, 0) >= contrast(background, 0xffffff) ? 0 : 0xffffff;
  return (extreme === 0 ? DARK_TEXT : LIGHT_TEXT).map((color) => {
    let tenths = 0;
    while (contrast(mix(color, extreme, tenths / 10), background) < MIN_CONTRAST) tenths++;
    return mix(color, extreme, tenths / 10);
  });
}

/** The palette of one picture, laid out as the inks expect. */
export function pickPalette({ background, text, last, hasNoiseColors }: Colors, random: Random): number[] {
  const order = random.shuffle(text.map((_, index) => index));
  const palette = [background];
  for (let i = 0; i < 3; i++) for (const shade of text[order[i % order.length]]) palette.push(shade);
  for (const shade of hasNoiseColors ? random.pick(last) : last[order[3 % order.length]]) palette.push(shade);
  return palette;
}
