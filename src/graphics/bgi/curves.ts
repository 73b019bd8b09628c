import { drawEllipse, type Ellipse, fillEllipse, pointAt, sweepOf } from "../primitives/ellipse.ts";
import { clipOf, type Device, onScreen } from "./device.ts";
import { check, command } from "./guard.ts";
import { drawPath } from "./lines.ts";
import { brushOf, penOf } from "./styles.ts";

/** Circles, ellipses and their parts. Angles are degrees, anticlockwise from three o'clock. */
export function curveMethods(device: Device) {
  const squash = (radius: number): number => Math.floor((radius * device.aspect.xasp) / device.aspect.yasp);

  const curve =
    (filled: boolean) =>
    (x: number, y: number, start: number, end: number, xradius: number, yradius: number): void => {
      if (!check(device, xradius >= 0 && yradius >= 0)) return;
      const shape: Ellipse = { x, y, xradius, yradius, angles: [start, end] };
      const [xstart, ystart] = pointAt(shape, start);
      const [xend, yend] = pointAt(shape, end);
      device.arc = { x, y, xstart, ystart, xend, yend };
      const sweep = sweepOf(shape);
      if (sweep === 0) return;

      const [column, row] = onScreen(device, x, y);
      const placed = { ...shape, x: column, y: row };
      const pen = { ...penOf(device), pattern: 0xffff };
      if (filled) fillEllipse(device.raster, clipOf(device), placed, brushOf(device));
      drawEllipse(device.raster, clipOf(device), placed, pen);
      if (sweep === 360) return;
      if (filled) drawPath(device, [xstart, ystart, x, y, xend, yend], pen);
      // The reported ends are always inked, so that lines drawn to them close the figure.
      drawPath(device, [xstart, ystart, xstart, ystart], { color: pen.color });
      drawPath(device, [xend, yend, xend, yend], { color: pen.color });
    };
  const ellipse = curve(false);
  const sector = curve(true);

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
    fillellipse: command(device, (x: number, y: number, xradius: number, yradius: number) =>
      sector(x, y, 0, 360, xradius, yradius),
    ),
    /** Fills and outlines a wedge of a circle. */
    pieslice: command(device, (x: number, y: number, start: number, end: number, radius: number) =>
      sector(x, y, start, end, radius, squash(radius)),
    ),
    /** Fills and outlines a wedge of an ellipse. */
    sector: command(device, sector),
    /** The centre and both ends of the latest curve. */
    getarccoords: () => ({ ...device.arc }),
  };
}
