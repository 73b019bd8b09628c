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

/** The smallest box around these. */
export function union(boxes: readonly Box[]): Box {
  const all = boundsOf([]);
  for (const { left, top, right, bottom } of boxes) {
    all.left = Math.min(all.left, left);
    all.top = Math.min(all.top, top);
    all.right = Math.max(all.right, right);
    all.bottom = Math.max(all.bottom, bottom);
  }
  return all;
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
