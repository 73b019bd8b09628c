import type { Random } from "../../core/random.ts";
import { mix } from "../../graphics/color.ts";
import { fillOutline, type Ink } from "../../graphics/fill.ts";
import { boundsOf } from "../../graphics/outline.ts";
import type { Raster } from "../../graphics/raster.ts";
import { drawBorder, wholeOf } from "./boxes.ts";
import { clearAround } from "./clutter.ts";
import type { TextLine } from "./layout.ts";
import { drawParticles } from "./particles.ts";
import { drawPattern } from "./pattern.ts";
import { layOutPlain } from "./plain-layout.ts";
import type { Style } from "./style.ts";

// The palette: the background, four shades of the text's colour, the line colour.
const TEXT = 4;
const LINE = 5;
const ABOVE: Ink = { first: 1, shades: 4, ranks: [0, 1, 3, 4, 5, 2] };
const BEHIND: Ink = { first: 1, shades: 4, ranks: [0, 1, 2, 3, 4, 5] };
/** Default lines are this much of a text colour: faint enough for a reader to ignore. */
const LINE_STRENGTH = 0.45;

/** Paints unbent text and a pattern, replacing the raster's pixels and palette. */
export function paintPlain(raster: Raster, textLine: TextLine, style: Style, random: Random): void {
  const { background, text } = style.colors;
  const [shades, other = shades] = random.shuffle(text);
  const line = style.lineColor ?? mix(background, other[other.length - 1], LINE_STRENGTH);
  raster.palette = [background, ...shades, line];
  raster.pixels.fill(0);

  const { shapes, size } = layOutPlain(textLine, style, random);
  drawPattern(raster, style, LINE);
  if (style.particles) drawParticles(raster, style.particles, TEXT, random);
  if (textLine.operatorAt !== undefined) clearAround(raster, boundsOf(shapes[textLine.operatorAt]), size * 0.1);
  if (style.name === "box") drawBorder(raster, wholeOf(raster), style.lines, TEXT);
  for (const shape of shapes) fillOutline(raster, shape, style.textBehind ? BEHIND : ABOVE);
  if (style.frame) drawBorder(raster, wholeOf(raster), style.thickness, LINE);
}
