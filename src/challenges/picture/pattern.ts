import { wholeRaster } from "../../graphics/primitives/clip.ts";
import { drawEllipse } from "../../graphics/primitives/ellipse.ts";
import { drawLine, type Pen } from "../../graphics/primitives/line.ts";
import type { Raster } from "../../graphics/raster.ts";
import type { Style } from "./style.ts";

/** Draws the lines of the style, if it has any. */
export function drawPattern(raster: Raster, { name, lines, thickness }: Style, color: number): void {
  const pen = { color, thickness };
  if (name === "rect" || name === "default") drawGrid(raster, lines, name === "default", pen);
  if (name === "ellipse" || name === "ec") drawRings(raster, lines, 2, pen);
  if (name === "circle" || name === "ec") drawRings(raster, lines, 1, pen);
}

function drawGrid(raster: Raster, cells: number, slanted: boolean, pen: Pen): void {
  const { width, height } = raster;
  const clip = wholeRaster(raster);
  const column = (index: number): number => Math.floor((index * width) / cells);
  for (let i = 0; i <= cells; i++) {
    const y = Math.floor((i * height) / cells);
    drawLine(raster, clip, column(i), 0, column(i), height, pen);
    if (i > 0) drawLine(raster, clip, 0, y, width, y, pen);
    if (slanted) drawLine(raster, clip, column(i), 0, column(i + 1), height, pen);
  }
}

function drawRings(raster: Raster, count: number, stretch: number, pen: Pen): void {
  const { width, height } = raster;
  const step = Math.floor(width / count) + 1;
  for (let i = 1; i <= count; i++) {
    const ring = { x: width >> 1, y: height >> 1, xradius: (i * step * stretch) >> 1, yradius: (i * step) >> 1 };
    drawEllipse(raster, wholeRaster(raster), ring, pen);
  }
}
