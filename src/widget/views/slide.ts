import type { View } from "../view.ts";
import { type PuzzleFields, percent, showPuzzle } from "./puzzle/index.ts";

const LEFT = "M14.5 6l-6 6 6 6";
const RIGHT = "M9.5 6l6 6-6 6";

/** A piece that moves across its background. A tap puts its middle there. */
export const slideView: View = (context) => {
  const fields = context.challenge.slide as PuzzleFields & { piece: number };
  const { width, height, piece, step } = fields;
  context.addStyles(/* css */ `canvas { filter: drop-shadow(0 1px 3px #000a); }`);
  return showPuzzle(context, {
    fields,
    part: [width, 0, piece, height],
    icons: [LEFT, RIGHT],
    place: (style, steps) => style.setProperty("left", percent(steps * step, width)),
    tap: ({ x }) => (x - piece / 2) / step,
    drag: (from, to) => (to.x - from.x) / step,
  });
};
