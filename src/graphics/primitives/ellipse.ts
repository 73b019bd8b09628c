import type { Raster } from "../raster.ts";
import type { Clip } from "./clip.ts";
import type { Pen } from "./line.ts";
import { type Brush, fillSpan } from "./rectangle.ts";

/** An upright ellipse in whole pixels, or a wedge of one. */
export interface Ellipse {
  readonly x: number;
  readonly y: number;
  readonly xradius: number;
  readonly yradius: number;
  /** Parametric degrees, anticlockwise from three o'clock. Equal angles are empty; the default is a full turn. */
  readonly angles?: readonly [start: number, end: number];
}

type PixelTest = (x: number, y: number) => boolean;

const RADIANS = Math.PI / 180;

/** The pixel at a parametric angle. */
export function pointAt({ x, y, xradius, yradius }: Ellipse, degrees: number): [x: number, y: number] {
  const angle = (degrees % 360) * RADIANS;
  return [x + Math.round(xradius * Math.cos(angle)), y - Math.round(yradius * Math.sin(angle))];
}

/** The degrees covered, from 0 to 360. */
export function sweepOf({ angles: [start, end] = [0, 360] }: Ellipse): number {
  if (start === end) return 0;
  return (((end - start) % 360) + 360) % 360 || 360;
}

/** How far a filled ellipse reaches from its axis on a row, or -1 where it misses the row. */
function reach(xradius: number, yradius: number, dy: number): number {
  if (dy > yradius || xradius < 0) return -1;
  // Half a pixel more keeps single pixels from sticking out at the four extremes.
  const height = yradius + 0.5;
  return Math.floor(((xradius + 0.5) * Math.sqrt((height - dy) * (height + dy))) / height);
}

/** Tells the pixels within the angles from the others; undefined for a full turn. */
function wedgeOf(ellipse: Ellipse): PixelTest | undefined {
  const sweep = sweepOf(ellipse);
  if (sweep === 360) return undefined;
  /** How far a pixel lies anticlockwise of a direction, from -π to π. The centre lies in every direction. */
  const turnFrom = (direction: number) => {
    const [cos, sin] = [Math.cos(direction), Math.sin(direction)];
    return (x: number, y: number): number => {
      const u = (x - ellipse.x) / (ellipse.xradius || 1);
      const v = (ellipse.y - y) / (ellipse.yradius || 1);
      return u === 0 && v === 0 ? 0 : Math.atan2(v * cos - u * sin, u * cos + v * sin);
    };
  };
  // The sides pass through the rounded end points, so that lines drawn to those points seal the wedge.
  const side = (degrees: number): number =>
    degrees * RADIANS + turnFrom(degrees * RADIANS)(...pointAt(ellipse, degrees));
  const start = (ellipse.angles?.[0] ?? 0) % 360;
  const [from, to] = [side(start), side(start + sweep)];
  const turn = turnFrom((from + to) / 2);
  // The slack keeps pixels that lie exactly on a side.
  const half = (to - from) / 2 + 1e-13;
  return (x, y) => Math.abs(turn(x, y)) <= half;
}

function fillWithin(raster: Raster, clip: Clip, y: number, from: number, to: number, brush: Brush, wedge?: PixelTest) {
  if (!wedge) return fillSpan(raster, clip, y, from, to, brush);
  const last = Math.min(to, clip.right);
  for (let x = Math.max(from, clip.left); x <= last; x++) {
    const first = x;
    while (x <= last && wedge(x, y)) x++;
    fillSpan(raster, clip, y, first, x - 1, brush);
  }
}

/** Draws the outline of an ellipse or arc, always solid, with the thickness centred on the curve. */
export function drawEllipse(raster: Raster, clip: Clip, ellipse: Ellipse, pen: Pick<Pen, "color" | "thickness">): void {
  if (sweepOf(ellipse) === 0) return;
  const { color, thickness = 1 } = pen;
  const brush = { color };
  const wedge = wedgeOf(ellipse);
  const xradius = ellipse.xradius + (thickness >> 1);
  const yradius = ellipse.yradius + (thickness >> 1);
  const bottom = Math.min(ellipse.y + yradius, clip.bottom);
  for (let y = Math.max(ellipse.y - yradius, clip.top); y <= bottom; y++) {
    const dy = Math.abs(y - ellipse.y);
    const outer = reach(xradius, yradius, dy);
    // Reaching the end of the next row out leaves no gap for a flood fill.
    let inner = Math.min(outer, reach(xradius, yradius, dy + 1) + 1);
    if (thickness > 1) inner = Math.min(inner, reach(xradius - thickness, yradius - thickness, dy) + 1);
    fillWithin(raster, clip, y, ellipse.x - outer, ellipse.x - inner, brush, wedge);
    fillWithin(raster, clip, y, ellipse.x + inner, ellipse.x + outer, brush, wedge);
  }
}

/** Fills an ellipse or wedge, up to and including its thin outline. */
export function fillEllipse(raster: Raster, clip: Clip, ellipse: Ellipse, brush: Brush): void {
  if (sweepOf(ellipse) === 0) return;
  const wedge = wedgeOf(ellipse);
  const bottom = Math.min(ellipse.y + ellipse.yradius, clip.bottom);
  for (let y = Math.max(ellipse.y - ellipse.yradius, clip.top); y <= bottom; y++) {
    const outer = reach(ellipse.xradius, ellipse.yradius, Math.abs(y - ellipse.y));
    fillWithin(raster, clip, y, ellipse.x - outer, ellipse.x + outer, brush, wedge);
  }
}
