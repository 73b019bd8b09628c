// Arcs and wedges with the pixels that Borland's graphics library gives them.
import type { Raster } from "../raster.ts";
import type { Clip } from "./clip.ts";
import { drawLine, type Pen } from "./line.ts";
import { crossingAt } from "./polygon.ts";
import { type Arc, type Offset, pointAt, type Quadrant, quadrantsOf } from "./quadrant.ts";
import { type Brush, fillRectangle } from "./rectangle.ts";

/** Curves ignore the line pattern and the write mode. */
type CurvePen = Pick<Pen, "color" | "thickness">;

/** The least and greatest `v` at which a quadrant's rows are within `margin` of the clip box. */
function visibleRows(clip: Clip, arc: Arc, { signY }: Quadrant, margin: number): [first: number, last: number] {
  const [top, bottom] = [clip.top - margin - arc.y, clip.bottom + margin - arc.y];
  return signY > 0 ? [top, bottom] : [-bottom, -top];
}

/** Joins the pixels of the thin outline. This draws thin arcs, and the rim of filled shapes at either thickness. */
export function traceArc(raster: Raster, clip: Clip, arc: Arc, pen: CurvePen): void {
  for (const quadrant of quadrantsOf(arc)) {
    const { signX, signY, low, high, run } = quadrant;
    const join = (u1: number, v1: number, u2: number, v2: number): void =>
      drawLine(raster, clip, arc.x + signX * u1, arc.y + signY * v1, arc.x + signX * u2, arc.y + signY * v2, pen);
    const [first, last] = visibleRows(clip, arc, quadrant, pen.thickness ?? 1);
    for (let v = Math.max(low[1], first); v <= Math.min(high[1], last); v++) {
      const [inner, outer] = run(v);
      if (inner < outer || low[1] === high[1]) join(inner, v, outer, v);
      if (v < high[1]) join(inner, v, run(v + 1)[1], v + 1);
    }
  }
}

/** Draws a thick arc as lines between points one degree apart. */
export function drawThickArc(raster: Raster, clip: Clip, arc: Arc, pen: CurvePen): void {
  let from = pointAt(arc, arc.start);
  let hasMoved = false;
  for (let degrees = arc.start + 1; degrees <= arc.end; degrees++) {
    const to = pointAt(arc, degrees);
    // A line of no length is three pixels tall. DOS draws those too, except at the arc's first point.
    hasMoved ||= to[0] !== from[0] || to[1] !== from[1];
    if (hasMoved) drawLine(raster, clip, ...from, ...to, pen);
    from = to;
  }
}

/** Fills the wedge between an arc's thin outline and its centre. The straight sides follow the rule for polygons. */
export function fillWedge(raster: Raster, clip: Clip, arc: Arc, brush: Brush): void {
  for (const quadrant of quadrantsOf(arc)) {
    const { signX, signY, low, high, run } = quadrant;
    const sideAt = ([endU, endV]: Offset, v: number): number =>
      endV ? crossingAt(0, 0, endU, signY * endV, signY * v) : 0;
    const [first, last] = visibleRows(clip, arc, quadrant, 0);
    for (let v = Math.max(0, first); v <= Math.min(high[1], last); v++) {
      const inner = sideAt(high, v);
      const outer = v < low[1] ? sideAt(low, v) : run(v)[1];
      const y = arc.y + signY * v;
      fillRectangle(raster, clip, arc.x + signX * inner, y, arc.x + signX * outer, y, brush);
    }
  }
}
