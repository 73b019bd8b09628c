import type { Ellipse } from "./ellipse.ts";

/** Part of an ellipse, anticlockwise from three o'clock, in whole parametric degrees. */
export interface Arc extends Ellipse {
  /** From 0 to 359. */
  readonly start: number;
  /** From `start` to `start + 360`. */
  readonly end: number;
}

/** A pixel's distances from the ellipse's centre: `u` across and `v` up or down. Neither is negative. */
export type Offset = readonly [u: number, v: number];

/** The part of an arc's thin outline that lies in one quarter of the ellipse. */
export interface Quadrant {
  /** 1 or -1: the directions on the screen in which `u` and `v` grow. */
  readonly signX: number;
  readonly signY: number;
  /** The end pixel that is nearer to the horizontal axis. */
  readonly low: Offset;
  /** The end pixel that is nearer to the vertical axis. */
  readonly high: Offset;
  /** The least and greatest `u` of the outline, on a row from that of `low` to that of `high`. */
  run(v: number): [inner: number, outer: number];
}

const SINE_UNIT = 2 ** 15;

/** A sine cut off after 15 bits, as in Borland's table. */
function sine(degrees: number): number {
  // Math.sin gives slightly less than 0.5 for 30°, which the table holds exactly.
  const roundingAllowance = 1 + 1e-12;
  return Math.trunc(Math.sin((degrees * Math.PI) / 180) * SINE_UNIT * roundingAllowance) / SINE_UNIT;
}

/** The pixel at an angle. Borland rounds down, so it can lie one pixel left of the thin outline or below it. */
export function pointAt({ x, y, xradius, yradius }: Ellipse, degrees: number): [x: number, y: number] {
  return [x + Math.floor(xradius * sine(degrees + 90)), y - Math.floor(yradius * sine(degrees))];
}

/**
 * The last column on row `v` of Bresenham's walk round an ellipse with the radii `a` and `b`; -1 above the top row.
 * It is solved for each row, so that the rows outside the clip box cost nothing.
 */
function lastColumn(a: number, b: number, v: number): number {
  if (v > b) return -1;
  if (v === 0) return a;
  const room = (row: number): number => (b - row) * (b + row);
  const whereFlat = (row: number): number => Math.floor((a * Math.sqrt(room(row) + row - 0.5)) / b);
  const whereSteep = (row: number): number => Math.floor(0.5 + Math.sqrt(Math.max(0, (a / b) ** 2 * room(row) - 0.25)));
  if (v === b) return whereFlat(v);
  // A step down to the next row moves at most one column.
  const reachable = Math.max(whereFlat(v + 1), whereSteep(v + 1)) + 1;
  return Math.max(whereFlat(v), Math.min(whereSteep(v), reachable));
}

/** The least whole number from 0 to `max` that passes a test which all greater ones pass too; else `max + 1`. */
function leastPassing(max: number, passes: (value: number) => boolean): number {
  let [low, high] = [0, max + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Splits an arc's thin outline at the axes. A radius of 0 counts as 1, as on DOS. */
export function quadrantsOf(arc: Arc): Quadrant[] {
  if (arc.start === arc.end) return [];
  const [a, b] = [arc.xradius || 1, arc.yradius || 1];
  const wholeRun = (v: number): [inner: number, outer: number] => {
    const outer = lastColumn(a, b, v);
    return [Math.min(outer, lastColumn(a, b, v + 1) + 1), outer];
  };
  // Within a quadrant, v - u grows steadily along the outline. DOS compares this, not angles, to find an arc's ends.
  const progressAt = (degrees: number): number => {
    const [x, y] = pointAt({ x: 0, y: 0, xradius: a, yradius: b }, degrees);
    return Math.abs(y) - Math.abs(x);
  };

  const quadrants: Quadrant[] = [];
  for (let index = Math.floor(arc.start / 90); index * 90 < arc.end; index++) {
    const ends = [Math.max(arc.start, index * 90), Math.min(arc.end, index * 90 + 90)].map(progressAt);
    const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
    const run: Quadrant["run"] = (v) => {
      const [inner, outer] = wholeRun(v);
      return [Math.max(inner, v - greatest), Math.min(outer, v - least)];
    };
    const lowRow = leastPassing(b, (v) => v - wholeRun(v)[0] >= least);
    const highRow = leastPassing(b, (v) => v - wholeRun(v)[1] > greatest) - 1;
    if (lowRow > highRow) continue;
    quadrants.push({
      signX: [1, -1, -1, 1][index % 4],
      signY: [-1, -1, 1, 1][index % 4],
      low: [run(lowRow)[1], lowRow],
      high: [run(highRow)[0], highRow],
      run,
    });
  }
  return quadrants;
}
