import type { Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { kindStrings } from "../../locales/kind-strings.ts";
import { createPuzzle, PUZZLE_KEYS, type PuzzleOptions, type PuzzleText } from "../puzzle/puzzle.ts";
import { HEIGHT, WIDTH } from "../scenery/landscapes.ts";
import { drawRotate, RADIUS, STEP } from "./draw.ts";

/** Options of {@link rotate}. */
export type RotateOptions = PuzzleOptions;

const ENGLISH: PuzzleText = {
  prompt: "Turn the circle to fit the picture",
  switchLabel: "Turn a picture",
  back: "Turn anticlockwise",
  forward: "Turn clockwise",
};

/** From 20° to 340°, so that no disc starts out nearly right. Three of these 65 steps are accepted. */
const TURNS = [4, 68] as const;

/**
 * A disc to turn until it fits its picture, by dragging, tapping or keyboard. A blind guess wins less than one time in
 * 20, but a program that matches edges solves it. Throws a TypeError that names any impossible option.
 *
 * @example
 * ```ts
 * import { createGate, rotate } from "postern";
 *
 * const gate = createGate({ challenge: rotate() });
 * ```
 */
export function rotate(options: RotateOptions = {}): Challenge {
  const check = optionChecker("rotate");
  check.keys(options, PUZZLE_KEYS);
  return createPuzzle(
    {
      view: "rotate",
      answers: TURNS,
      geometry: { width: WIDTH, height: HEIGHT, radius: RADIUS, step: STEP, max: 360 / STEP - 1 },
      strength: 0,
      textIn: kindStrings(ENGLISH, () => import("./translations.ts")),
      draw: drawRotate,
    },
    options,
    check,
  );
}
