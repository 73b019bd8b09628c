import type { View } from "../view.ts";
import type { Point } from "./puzzle/gestures.ts";
import { type PuzzleFields, showPuzzle } from "./puzzle/index.ts";

const ANTICLOCKWISE = "M5 13a7 7 0 1 0 7-7H8M11 2.5L7.5 6 11 9.5";
const CLOCKWISE = "M19 13a7 7 0 1 1-7-7h4M13 2.5L16.5 6 13 9.5";

/** A disc that turns within its background. A drag turns it like a dial, and a tap brings that side to the top. */
export const rotateView: View = (context) => {
  const fields = context.challenge.rotate as PuzzleFields & { radius: number };
  const { width, height, radius, step } = fields;
  /** In steps, clockwise from the top. */
  const bearing = ({ x, y }: Point): number => (Math.atan2(x - width / 2, height / 2 - y) * 180) / Math.PI / step;
  let turned = 0;
  context.addStyles(/* css */ `canvas { border-radius: 50%; }`);
  return showPuzzle(context, {
    fields,
    part: [width / 2 - radius, height / 2 - radius, 2 * radius, 2 * radius],
    icons: [ANTICLOCKWISE, CLOCKWISE],
    wraps: true,
    place(style, steps) {
      turned = steps;
      style.transform = `rotate(${steps * step}deg)`;
    },
    describe: (steps) => `${steps * step}°`,
    tap: (point) => turned - bearing(point),
    drag: (from, to) => bearing(to) - bearing(from),
  });
};
