import { boundsOf, type Outline, scaleAndMove } from "../../graphics/outline.ts";

/** Turns an outline about the origin, in place, by degrees anticlockwise. */
export function turn(outline: Outline, degrees: number): void {
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  for (const points of outline) {
    for (let i = 0; i < points.length; i += 2) {
      const x = points[i];
      points[i] = x * cos + points[i + 1] * sin;
      points[i + 1] = points[i + 1] * cos - x * sin;
    }
  }
}

/** Turns a line of text. An operator moves along but stays upright, since a turned + is a ×. */
export function turnLine(shapes: readonly Outline[], degrees: number, operatorAt?: number): void {
  if (degrees === 0) return;
  shapes.forEach((shape, index) => {
    if (index === operatorAt) {
      const { left, top, right, bottom } = boundsOf(shape);
      const [x, y] = [(left + right) / 2, (top + bottom) / 2];
      const centre = [x, y];
      turn([centre], degrees);
      scaleAndMove(shape, 1, centre[0] - x, centre[1] - y);
    } else turn(shape, degrees);
  });
}
