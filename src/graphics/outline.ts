/** A closed polygon as x, y, x, y, …, with y pointing down. */
export type Contour = number[];

/** A shape. Holes wind the other way round than the contours that enclose them. */
export type Outline = readonly Contour[];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The smallest box around an outline. That of an empty outline has `left` beyond `right`. */
export function boundsOf(outline: Outline): Box {
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const points of outline) {
    for (let i = 0; i < points.length; i += 2) {
      const x = points[i];
      const y = points[i + 1];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < top) top = y;
      if (y > bottom) bottom = y;
    }
  }
  return { left, top, right, bottom };
}

/** Scales an outline about the origin and then moves it, in place. */
export function scaleAndMove(outline: Outline, scale: number, dx: number, dy: number): void {
  for (const points of outline) {
    for (let i = 0; i < points.length; i += 2) {
      points[i] = points[i] * scale + dx;
      points[i + 1] = points[i + 1] * scale + dy;
    }
  }
}

/** The outline of a pen stroke along two or more points, which narrows towards both ends. */
export function taperedStroke(path: readonly number[], thickness: number): Outline {
  const last = path.length - 2;
  const points: Contour = path.concat(path);
  for (let i = 0; i <= last; i += 2) {
    const before = Math.max(i - 2, 0);
    const after = Math.min(i + 2, last);
    const dx = path[after] - path[before];
    const dy = path[after + 1] - path[before + 1];
    const reach = (thickness * (i === 0 || i === last ? 0.2 : 0.5)) / (Math.sqrt(dx * dx + dy * dy) || 1);
    const opposite = points.length - 2 - i;
    points[i] = path[i] - dy * reach;
    points[i + 1] = path[i + 1] + dx * reach;
    points[opposite] = path[i] + dy * reach;
    points[opposite + 1] = path[i + 1] - dx * reach;
  }
  return [points];
}

/** A hexagon, which at a few pixels across passes for a disc. */
export function dot(x: number, y: number, radius: number): Outline {
  const dx = radius / 2;
  const dy = radius * 0.866;
  return [[x + radius, y, x + dx, y + dy, x - dx, y + dy, x - radius, y, x - dx, y - dy, x + dx, y - dy]];
}
