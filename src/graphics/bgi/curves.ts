import { drawThickArc, fillWedge, traceArc } from "../primitives/arc.ts";
import { type Arc, pointAt } from "../primitives/quadrant.ts";
import { check, command } from "./arguments.ts";
import { THICK_WIDTH } from "./constants.ts";
import { clipOf, type Device, onScreen } from "./device.ts";
import { drawPath } from "./lines.ts";
import { brushOf } from "./styles.ts";

/** An angle from 0 to 359. */
const normalize = (degrees: number): number => ((degrees % 360) + 360) % 360;

/** Circles, ellipses and their parts. Angles are degrees, anticlockwise from three o'clock. */
export function curveMethods(device: Device) {
  const squash = (radius: number): number => Math.floor((radius * device.aspect.xasp) / device.aspect.yasp);
  const pen = () => ({ color: device.color, thickness: device.line.thickness });

  /** Records an arc for `getarccoords`, and gives it in screen coordinates. Undefined if a radius is negative. */
  function beginArc(x: number, y: number, from: number, to: number, xradius: number, yradius: number): Arc | undefined {
    if (!check(device, xradius >= 0 && yradius >= 0)) return undefined;
    const start = normalize(from);
    const end = from === to ? start : start + (normalize(to - from) || 360);
    const [xstart, ystart] = pointAt({ x, y, xradius, yradius }, start);
    const [xend, yend] = pointAt({ x, y, xradius, yradius }, end);
    device.arc = { x, y, xstart, ystart, xend, yend };
    const [column, row] = onScreen(device, x, y);
    return { x: column, y: row, xradius, yradius, start, end };
  }

  function ellipse(x: number, y: number, start: number, end: number, xradius: number, yradius: number): void {
    const arc = beginArc(x, y, start, end, xradius, yradius);
    const draw = device.line.thickness === THICK_WIDTH ? drawThickArc : traceArc;
    if (arc) draw(device.raster, clipOf(device), arc, pen());
  }

  function fillAndTrace(arc: Arc): void {
    fillWedge(device.raster, clipOf(device), arc, brushOf(device));
    traceArc(device.raster, clipOf(device), arc, pen());
  }

  function sector(x: number, y: number, start: number, end: number, xradius: number, yradius: number): void {
    const arc = beginArc(x, y, Math.min(start, end), Math.max(start, end), xradius, yradius);
    if (!arc) return;
    if (start === end) {
      drawPath(device, [x, y, x, y], { color: device.color });
      return;
    }
    fillAndTrace(arc);
    const { xstart, ystart, xend, yend } = device.arc;
    drawPath(device, [xstart, ystart, x, y, xend, yend], pen());
  }

  return {
    /** Outlines a circle. Curves use the line thickness but are always solid. */
    circle: command(device, (x: number, y: number, radius: number) => ellipse(x, y, 0, 360, radius, squash(radius))),
    /** Draws part of a circle, anticlockwise from `start` to `end` degrees. */
    arc: command(device, (x: number, y: number, start: number, end: number, radius: number) =>
      ellipse(x, y, start, end, radius, squash(radius)),
    ),
    /** Draws part of an ellipse; 0 to 360 is all of it. */
    ellipse: command(device, ellipse),
    /** Fills and outlines an ellipse. */
    fillellipse: command(device, (x: number, y: number, xradius: number, yradius: number) => {
      const arc = beginArc(x, y, 0, 360, xradius, yradius);
      if (arc) fillAndTrace(arc);
    }),
    /** Fills and outlines a wedge of a circle, from the smaller angle to the larger. */
    pieslice: command(device, (x: number, y: number, start: number, end: number, radius: number) =>
      sector(x, y, start, end, radius, squash(radius)),
    ),
    /** Fills and outlines a wedge of an ellipse, from the smaller angle to the larger. */
    sector: command(device, sector),
    /** The centre and both ends of the latest curve. */
    getarccoords: () => ({ ...device.arc }),
  };
}
