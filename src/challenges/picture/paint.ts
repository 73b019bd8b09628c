import type { Random } from "../../core/random.ts";
import { fillOutline } from "../../graphics/fill.ts";
import { type Box, boundsOf, type Outline } from "../../graphics/outline.ts";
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
  const { shapes, size } = layOut(textLine, style, random);
  const { operatorAt } = textLine;
  const { angle, colors, distortion } = style;
  // A space has no shape, so it is given no ink.
  const visible = shapes.filter((shape) => shape.length > 0);
  if (visible.length === 0) visible.push([]);
  const boxes = visible.map((shape) => levelBox(shape, angle));
  const plan = (colors.hasNoiseColors ? planSeparateInks : planSharedInks)(visible.length, random);
  const inksAt = clutterInks(plan, boxes, angle);

  raster.palette = pickPalette(colors, random);
  drawNoise(raster, distortion, size, inksAt, random);
  if (style.particles) drawParticles(raster, style.particles, raster.palette.length - 1, random);
  if (operatorAt !== undefined) clearAround(raster, boundsOf(shapes[operatorAt]), size * 0.1);

  // The curve is made for level text, and then turned as the text was.
  const text = boxes.reduce(union);
  const curve =
    operatorAt === undefined ? crossingCurve(text, size, random) : archingCurve(text, boxes[operatorAt], size, random);
  if (angle !== 0) turn([curve], angle);
  drawStroke(raster, curve, size * style.font.stem * distortion.curve, (x, y) => inksAt(x, y).curve);

  for (let i = 0; i < visible.length; i++) fillOutline(raster, visible[i], plan.characters[i].text);

  if (!style.frame) return;
  if (style.lineColor !== undefined) raster.palette = [...raster.palette, style.lineColor];
  drawBorder(raster, wholeOf(raster), style.thickness, raster.palette.length - 1);
}

/** The box that a shape had before the line was turned. */
function levelBox(shape: Outline, angle: number): Box {
  if (angle === 0) return boundsOf(shape);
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

function union(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}
