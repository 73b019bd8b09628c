import { rotate } from "../../src/index.ts";
import { describePuzzle } from "../support/puzzle-browser.ts";

/** A place on the disc, so many steps clockwise from its top. */
function onDisc(steps) {
  const angle = (steps * 5 * Math.PI) / 180;
  return [280 + 125 * Math.sin(angle), 160 - 125 * Math.cos(angle)];
}

describePuzzle(rotate, {
  tapPlace: (steps) => onDisc(-steps),
  dragPath: (steps) => [0, 10, steps / 2, steps].map(onDisc),
});
