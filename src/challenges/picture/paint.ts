import type { Random } from "../../core/random.ts";
import { fillOutline } from "../../graphics/fill.ts";
import { boundsOf, type Contour } from "../../graphics/outline.ts";
import type { Raster } from "../../graphics/raster.ts";
import { archingCurve, clearAround, crossingCurve, drawNoise } from "./clutter.ts";
import { CURVE_INK, pickPalette, TEXT_INKS } from "./colors.ts";
import { type Lettering, layOut } from "./layout.ts";
import type { Style } from "./style.ts";

/** Paints distorted text over noise, replacing the raster's pixels and palette. */
export function paint(raster: Raster, lettering: Lettering, style: Style, random: Random): void {
  raster.pixels.fill(0);
  const { shapes, size } = layOut(lettering, style, random);
  const text = boundsOf(([] as Contour[]).concat(...shapes));
  const operator = lettering.operatorAt === undefined ? undefined : boundsOf(shapes[lettering.operatorAt]);

  raster.palette = pickPalette(style.colors, random);
  drawNoise(raster, style.distortion, size, random);
  if (operator) clearAround(raster, operator, size * 0.1);

  // Behind the text and in an ink of its own: a curve in a character's colour turns P into R and Y into X.
  const thickness = size * style.font.stem * style.distortion.curve;
  const curve = operator
    ? archingCurve(text, operator, size, thickness, random)
    : crossingCurve(text, size, thickness, random);
  fillOutline(raster, curve, CURVE_INK);

  // Neighbours never share an ink, which lets the eye part them where they touch.
  let ink = 0;
  for (const shape of shapes) {
    ink = (ink + random.int(1, TEXT_INKS.length - 1)) % TEXT_INKS.length;
    fillOutline(raster, shape, TEXT_INKS[ink]);
  }
}
