import type { Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { kindStrings } from "../../locales/kind-strings.ts";
import { createPuzzle, PUZZLE_KEYS, type PuzzleOptions, type PuzzleText } from "../puzzle/puzzle.ts";
import { HEIGHT, WIDTH } from "../scenery/landscapes.ts";
import { drawSlide, GAPS, STEP } from "./draw.ts";
import { PIECE_SIZE } from "./piece.ts";

/** Options of {@link slide}. */
export interface SlideOptions extends PuzzleOptions {
  /** Gaps of other shapes beside the right one, from 0 to 2. Default: 1. */
  decoys?: number;
}

const ENGLISH: PuzzleText = {
  prompt: "Slide the piece into the gap that fits",
  switchLabel: "Slide a puzzle piece",
  back: "Move left",
  forward: "Move right",
};

/**
 * A jigsaw piece to slide into its gap, by dragging, tapping or keyboard. A blind guess wins less than one time in 20,
 * but a program that matches edges solves it. Throws a TypeError that names any impossible option.
 *
 * @example
 * ```ts
 * import { createGate, slide } from "postern";
 *
 * const gate = createGate({ challenge: slide({ decoys: 2 }) });
 * ```
 */
export function slide(options: SlideOptions = {}): Challenge {
  const check = optionChecker("slide");
  check.keys(options, [...PUZZLE_KEYS, "decoys"]);
  const decoys = check.integer("decoys", options.decoys ?? 1, 0, 2);
  return createPuzzle(
    {
      view: "slide",
      answers: GAPS,
      geometry: { width: WIDTH, height: HEIGHT, piece: PIECE_SIZE, step: STEP, max: GAPS[1] + 1 },
      strength: decoys,
      textIn: kindStrings(ENGLISH, () => import("./translations.ts")),
      draw: (background, answer, random) => drawSlide(background, answer, decoys, random),
    },
    options,
    check,
  );
}
