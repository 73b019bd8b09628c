import type { Raster } from "../raster.ts";
import type { Clip } from "./clip.ts";
import type { Pen } from "./line.ts";
import { fillSpan } from "./rectangle.ts";

/** An upright ellipse in whole pixels. */
export interface Ellipse {
  readonly x: number;
  readonly y: number;
  readonly xradius: number;
  readonly yradius: number;
}

/** How far a filled ellipse reaches from its axis on a row, or -1 where it misses the row. */
function reach(xradius: number, yradius: number, dy: number): number {
  if (dy > yradius || xradius < 0) return -1;
  // Half a pixel more keeps single pixels from sticking out at the four extremes.
  const height = yradius + 0.5;
  return Math.floor(((xradius + 0.5) * Math.sqrt((height - dy) * (height + dy))) / height);
}

/**
 * Draws a smooth, solid outline of any thickness, centred on the curve. The BGI screen does not use it, because
 * Borland's curves have other pixels: see arc.ts.
 */
export function drawEllipse(raster: Raster, clip: Clip, ellipse: Ellipse, pen: Pick<Pen, "color" | "thickness">): void {
  const { color, thickness = 1 } = pen;
  const brush = { color };
  const xradius = ellipse.xradius + (thickness >> 1);
  const yradius = ellipse.yradius + (thickness >> 1);
  const bottom = Math.min(ellipse.y + yradius, clip.bottom);
  for (let y = Math.max(ellipse.y - yradius, clip.top); y <= bottom; y++) {
    const dy = Math.abs(y - ellipse.y);
    const outer = reach(xradius, yradius, dy);
    // Reaching the end of the next row out leaves no gap between the rows.
    let inner = Math.min(outer, reach(xradius, yradius, dy + 1) + 1);
    if (thickness > 1) inner = Math.min(inner, reach(xradius - thickness, yradius - thickness, dy) + 1);
    fillSpan(raster, clip, y, ellipse.x - outer, ellipse.x - inner, brush);
    fillSpan(raster, clip, y, ellipse.x + inner, ellipse.x + outer, brush);
  }
}
