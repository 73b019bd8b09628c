import { contains, wholeRaster } from "../primitives/clip.ts";
import { drawLine, type Pen } from "../primitives/line.ts";
import { drawRectangle } from "../primitives/rectangle.ts";
import { command, integerList, integers } from "./arguments.ts";
import { clipOf, type Device, maxColor, onScreen } from "./device.ts";
import { penOf } from "./styles.ts";

/** Joins the viewport points x, y, x, y, … with lines. */
export function drawPath(device: Device, points: readonly number[], pen: Pen): void {
  const { left, top } = device.viewport;
  for (let i = 0; i + 3 < points.length; i += 2) {
    const [x1, y1, x2, y2] = points.slice(i, i + 4);
    drawLine(device.raster, clipOf(device), x1 + left, y1 + top, x2 + left, y2 + top, pen);
  }
}

/** The first `count` points of a caller's list; undefined, with the error code set, if they are not all usable. */
export function pointsOf(device: Device, count: number, points: ArrayLike<number>): number[] | undefined {
  const checked = integers(device, [count]);
  return checked && integerList(device, points, 2 * checked[0]);
}

/** Pixels, the current position and everything that obeys the write mode. */
export function lineMethods(device: Device) {
  const pen = (): Pen => ({ ...penOf(device), xor: device.xor });
  const moveto = command(device, (x: number, y: number) => {
    device.x = x;
    device.y = y;
  });
  const lineto = command(device, (x: number, y: number) => {
    drawPath(device, [device.x, device.y, x, y], pen());
    moveto(x, y);
  });
  return {
    /** Sets one pixel. As on the hardware, colour bits beyond the mode's depth are dropped. */
    putpixel: command(device, (x: number, y: number, color: number) => {
      const { raster } = device;
      const [column, row] = onScreen(device, x, y);
      if (contains(clipOf(device), column, row)) raster.pixels[row * raster.width + column] = color & maxColor(device);
    }),
    /** The palette index of a pixel; 0 off the screen. */
    getpixel(x: number, y: number): number {
      const { raster } = device;
      const point = integers(device, [x, y]);
      if (!point) return 0;
      const [column, row] = onScreen(device, point[0], point[1]);
      return contains(wholeRaster(raster), column, row) ? raster.pixels[row * raster.width + column] : 0;
    },
    /** Sets the current position. */
    moveto,
    /** Shifts the current position. */
    moverel: command(device, (dx: number, dy: number) => moveto(device.x + dx, device.y + dy)),
    /** The current position's column, relative to the viewport. */
    getx: (): number => device.x,
    /** The current position's row, relative to the viewport. */
    gety: (): number => device.y,
    /** Draws a line, both ends included, and leaves the current position alone. */
    line: command(device, (x1: number, y1: number, x2: number, y2: number) =>
      drawPath(device, [x1, y1, x2, y2], pen()),
    ),
    /** Draws from the current position to a point, and moves there. */
    lineto,
    /** Draws from the current position by an offset, and moves there. */
    linerel: command(device, (dx: number, dy: number) => lineto(device.x + dx, device.y + dy)),
    /** Outlines a rectangle. */
    rectangle: command(device, (left: number, top: number, right: number, bottom: number) => {
      drawRectangle(
        device.raster,
        clipOf(device),
        ...onScreen(device, left, top),
        ...onScreen(device, right, bottom),
        pen(),
      );
    }),
    /** Joins `count` points, given as x, y, x, y, …. Repeat the first point to close the figure. */
    drawpoly(count: number, points: ArrayLike<number>): void {
      drawPath(device, pointsOf(device, count, points) ?? [], pen());
    },
  };
}
