import type { Stroke, StrokePoint } from "./stroke.ts";

/** A convex polygon whose corners run anticlockwise. */
type Shape = readonly StrokePoint[];

/** Part of an edge, as fractions of its length. */
type Interval = readonly [from: number, to: number];

/** The round pen is a regular polygon with this many corners. */
const PEN_CORNERS = 8;
/** An edge that two shapes share counts as outside both, despite rounding errors. */
const TOLERANCE = 1e-7;

/** Positive if `point` lies to the left of the line from `a` to `b`, and proportional to its distance. */
function sideOf(a: StrokePoint, b: StrokePoint, point: StrokePoint): number {
  return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
}

function edgesOf(shape: Shape): [StrokePoint, StrokePoint][] {
  return shape.map((corner, i) => [corner, shape[(i + 1) % shape.length]]);
}

/** The area that the pen covers between two points: its front half at one, and its back half at the other. */
function sweptShape(from: StrokePoint, to: StrokePoint, radius: number): Shape {
  const step = (2 * Math.PI) / PEN_CORNERS;
  const heading = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const rightmost = Math.floor((heading - Math.PI / 2) / step);
  const half = ([x, y]: StrokePoint, first: number): StrokePoint[] =>
    Array.from({ length: PEN_CORNERS / 2 + 1 }, (_, i) => {
      const angle = (first + i + 0.5) * step;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    });
  return [...half(to, rightmost), ...half(from, rightmost + PEN_CORNERS / 2)];
}

/** The part of the edge from `a` to `b` that lies inside a shape, if any does. */
function partInside(a: StrokePoint, b: StrokePoint, shape: Shape): Interval | undefined {
  let [from, to] = [0, 1];
  for (const edge of edgesOf(shape)) {
    const [start, end] = [sideOf(...edge, a) - TOLERANCE, sideOf(...edge, b) - TOLERANCE];
    if (start <= 0 && end <= 0) return undefined;
    if (start < 0) from = Math.max(from, start / (start - end));
    if (end < 0) to = Math.min(to, start / (start - end));
  }
  return from < to ? [from, to] : undefined;
}

/** The parts of the edge from `a` to `b` that lie inside none of the shapes. */
function partsOutside(a: StrokePoint, b: StrokePoint, shapes: readonly Shape[]): Stroke[] {
  const at = (fraction: number): StrokePoint => [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction];
  const hidden = shapes.map((shape) => partInside(a, b, shape)).filter((part) => part !== undefined);
  const parts: Stroke[] = [];
  let reached = 0;
  for (const [from, to] of [...hidden.sort((first, second) => first[0] - second[0]), [1, 1]]) {
    if (from - reached > 1e-4) parts.push([at(reached), at(from)]);
    reached = Math.max(reached, to);
  }
  return parts;
}

/** The outline of the area that a round pen covers along some strokes. Where strokes overlap, no line crosses it. */
export function outlineStrokes(strokes: readonly Stroke[], radius: number): Stroke[] {
  const shapes = strokes.flatMap((stroke) => stroke.slice(1).map((to, i) => sweptShape(stroke[i], to, radius)));
  return shapes.flatMap((shape) => edgesOf(shape).flatMap(([a, b]) => partsOutside(a, b, shapes)));
}
