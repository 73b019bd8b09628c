import type { Random } from "../../core/random.ts";
import { fillOutline } from "../../graphics/fill.ts";
import { boundsOf, type Contour, type Outline } from "../../graphics/outline.ts";
import type { Raster } from "../../graphics/raster.ts";
import { archingCurve, clearAround, crossingCurve, drawNoise } from "./clutter.ts";
import { CURVE_INK, pickPalette, TEXT_INKS } from "./colors.ts";
import { type Lettering, layOut } from "./layout.ts";
import { drawParticles } from "./particles.ts";
import { drawBorder, wholeOf } from "./pattern.ts";
import type { Style } from "./style.ts";
import { turn } from "./turn.ts";

const CURVE_COLOR = CURVE_INK.first + CURVE_INK.shades - 1;

/** Paints distorted text over noise, replacing the raster's pixels and palette. */
export function paint(raster: Raster, lettering: Lettering, style: Style, random: Random): void {
  raster.pixels.fill(0);
  const { shapes, size } = layOut(lettering, style, random);
  const operator = lettering.operatorAt === undefined ? undefined : boundsOf(shapes[lettering.operatorAt]);

  raster.palette = pickPalette(style.colors, random);
  drawNoise(raster, style.distortion, size, random);
  if (style.particles) drawParticles(raster, style.particles, CURVE_COLOR, random);
  if (operator) clearAround(raster, operator, size * 0.1);

  // Behind the text and in an ink of its own: a curve in a character's colour turns P into R and Y into X.
  fillOutline(raster, curveAlong(shapes, lettering, size, style, random), CURVE_INK);

  // Neighbours never share an ink, which lets the eye part them where they touch.
  let ink = 0;
  for (const shape of shapes) {
    ink = (ink + random.int(1, TEXT_INKS.length - 1)) % TEXT_INKS.length;
    fillOutline(raster, shape, TEXT_INKS[ink]);
  }

  if (!style.frame) return;
  if (style.lineColor !== undefined) raster.palette = [...raster.palette, style.lineColor];
  drawBorder(raster, wholeOf(raster), style.thickness, raster.palette.length - 1);
}

/** The curve is made for level text, and then turned as the text was. */
function curveAlong(shapes: Outline[], { operatorAt }: Lettering, size: number, style: Style, random: Random): Outline {
  const { angle } = style;
  let level = shapes;
  if (angle !== 0) {
    level = shapes.map((shape) => shape.map((points) => points.slice()));
    turn(level.flat(), -angle);
  }
  const text = boundsOf(([] as Contour[]).concat(...level));
  const thickness = size * style.font.stem * style.distortion.curve;
  const curve =
    operatorAt === undefined
      ? crossingCurve(text, size, thickness, random)
      : archingCurve(text, boundsOf(level[operatorAt]), size, thickness, random);
  if (angle !== 0) turn(curve, angle);
  return curve;
}
