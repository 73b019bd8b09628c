import type { Random } from "../../core/random.ts";
import { fillOutline } from "../../graphics/fill.ts";
import { type Box, boundsOf, type Outline, union } from "../../graphics/outline.ts";
import type { Raster } from "../../graphics/raster.ts";
import { drawStroke } from "../../graphics/stroke.ts";
import { drawBorder, wholeOf } from "./boxes.ts";
import { archingCurve, clearAround, crossingCurve, drawNoise } from "./clutter.ts";
import { pickPalette } from "./colors.ts";
import { type InkPlan, type Inks, planSeparateInks, planSharedInks } from "./inks.ts";
import { layOut, type TextLine } from "./layout.ts";
import { drawParticles } from "./particles.ts";
import type { Style } from "./style.ts";
import { turn } from "./turn.ts";

/** Paints distorted text over noise, replacing the raster's pixels and palette. */
export function paint(raster: Raster, textLine: TextLine, style: Style, random: Random): void {
  raster.pixels.fill(0);
  const { shapes, boxes: bounds, size } = layOut(textLine, style, random);
  const { operatorAt } = textLine;
  const { angle, colors, distortion } = style;
  // A space has no shape, so it is given no ink.
  const visible: number[] = [];
  for (let at = 0; at < shapes.length; at++) if (shapes[at].length > 0) visible.push(at);
  const boxes = visible.map((at) => (angle === 0 ? bounds[at] : levelBox(shapes[at], angle)));
  if (boxes.length === 0) boxes.push(boundsOf([]));
  const plan = (colors.hasNoiseColors ? planSeparateInks : planSharedInks)(boxes.length, random);
  const inksAt = clutterInks(plan, boxes, angle);

  raster.palette = pickPalette(colors, random);
  drawNoise(raster, distortion, size, inksAt, random);
  if (style.particles) drawParticles(raster, style.particles, raster.palette.length - 1, random);
  if (operatorAt !== undefined) clearAround(raster, bounds[operatorAt], size * 0.1);

  // The curve is made for level text, and then turned as the text was.
  const text = union(boxes);
  const curve =
    operatorAt === undefined ? crossingCurve(text, size, random) : archingCurve(text, boxes[operatorAt], size, random);
  if (angle !== 0) turn([curve], angle);
  drawStroke(raster, curve, size * style.font.stem * distortion.curve, (x, y) => inksAt(x, y).curve);

  for (const [i, at] of visible.entries()) fillOutline(raster, shapes[at], plan.characters[i].text, bounds[at]);

  if (!style.frame) return;
  if (style.lineColor !== undefined) raster.palette = [...raster.palette, style.lineColor];
  drawBorder(raster, wholeOf(raster), style.thickness, raster.palette.length - 1);
}

/** The box that a shape had before the line was turned. */
function levelBox(shape: Outline, angle: number): Box {
  const level = shape.map((points) => points.slice());
  turn(level, -angle);
  return boundsOf(level);
}

function clutterInks({ clutter, change }: InkPlan, boxes: Box[], angle: number): (x: number, y: number) => Inks {
  const [first, second] = [boxes[change[0]], boxes[change[1]]];
  const border = (first.left + first.right + second.left + second.right) / 4;
  const cos = Math.cos((angle * Math.PI) / 180);
  const sin = Math.sin((angle * Math.PI) / 180);
  return (x, y) => clutter[x * cos - y * sin < border ? 0 : 1];
}
