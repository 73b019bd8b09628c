import { packedFont } from "../../graphics/font.ts";
import type { Outline } from "../../graphics/outline.ts";

/** How one copy of an icon is drawn. */
export interface Pose {
  /** Where its middle goes, in pixels. */
  x: number;
  y: number;
  /** The side of its square, in pixels. */
  size: number;
  /** In radians. */
  angle: number;
  flipped: boolean;
}

let shapes: readonly Outline[] | undefined;

/** Every icon, in a unit square around the origin. Loaded and unpacked on first use. */
export async function loadShapes(): Promise<readonly Outline[]> {
  if (!shapes) {
    const { ICONS } = await import("./generated/icons.ts");
    const font = packedFont(ICONS, 0);
    shapes = Object.keys(ICONS).map((name) => font.glyph(name)?.outline ?? []);
  }
  return shapes;
}

/** A copy of a shape, flipped, turned, scaled and moved. */
export function applyPose(shape: Outline, { x, y, size, angle, flipped }: Pose): Outline {
  const cos = Math.cos(angle) * size;
  const sin = Math.sin(angle) * size;
  return shape.map((points) => {
    const moved: number[] = [];
    for (let i = 0; i < points.length; i += 2) {
      const across = flipped ? -points[i] : points[i];
      moved.push(x + across * cos - points[i + 1] * sin, y + across * sin + points[i + 1] * cos);
    }
    return moved;
  });
}
