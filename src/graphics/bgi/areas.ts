import { floodFill } from "../primitives/flood.ts";
import { fillPolygon } from "../primitives/polygon.ts";
import { fillRectangle } from "../primitives/rectangle.ts";
import { command } from "./arguments.ts";
import { clipOf, type Device, onScreen } from "./device.ts";
import { drawPath, pointsOf } from "./lines.ts";
import { brushOf, penOf } from "./styles.ts";

/** Bars, filled polygons and the flood fill. */
export function areaMethods(device: Device) {
  const bar = (left: number, top: number, right: number, bottom: number): void => {
    const corners = [...onScreen(device, left, top), ...onScreen(device, right, bottom)] as const;
    fillRectangle(device.raster, clipOf(device), ...corners, brushOf(device));
  };
  const bar3d = (x1: number, y1: number, x2: number, y2: number, depth: number, topflag: number | boolean): void => {
    const [left, right] = x1 < x2 ? [x1, x2] : [x2, x1];
    const [top, bottom] = y1 < y2 ? [y1, y2] : [y2, y1];
    const outline = (...points: number[]): void => drawPath(device, points, penOf(device));
    bar(left, top, right, bottom);
    outline(left, top, right, top, right, bottom, left, bottom, left, top);
    if (depth === 0) return;
    outline(right, bottom, right + depth, bottom - depth, right + depth, top - depth);
    if (topflag) outline(left, top, left + depth, top - depth, right + depth, top - depth, right, top);
  };
  return {
    /** Fills a rectangle, all four edges included, without an outline. */
    bar: command(device, bar),
    /** Draws an outlined bar with a side `depth` pixels deep, and a lid if `topflag` is set. */
    bar3d: command(device, bar3d),
    /** Closes, fills and outlines `count` points, given as x, y, x, y, …, by the even-odd rule. Colour 0 draws no outline. */
    fillpoly(count: number, points: ArrayLike<number>): void {
      const path = pointsOf(device, count, points);
      if (!path) return;
      const origin = onScreen(device, 0, 0);
      fillPolygon(
        device.raster,
        clipOf(device),
        path.map((value, i) => value + origin[i % 2]),
        brushOf(device),
      );
      if (device.color !== 0) drawPath(device, path.concat(path.slice(0, 2)), penOf(device));
    },
    /** Fills outwards from a point, over any colour, up to the `border` colour or the viewport's edge. */
    floodfill: command(device, (x: number, y: number, border: number) => {
      floodFill(device.raster, device.viewport, ...onScreen(device, x, y), border, brushOf(device));
    }),
  };
}
