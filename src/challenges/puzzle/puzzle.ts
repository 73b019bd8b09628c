import type { Challenge } from "../../core/challenge.ts";
import type { OptionChecker } from "../../core/options.ts";
import type { Random } from "../../core/random.ts";
import type { Raster } from "../../graphics/raster.ts";
import { audio } from "../audio/index.ts";
import { resolveBackgrounds } from "./backgrounds.ts";
import { encodePadded } from "./file.ts";
import type { Photo } from "./photo.ts";

/** The options that the slide and rotate puzzles share. */
export interface PuzzleOptions {
  /** The `kind` in replies and verdicts. Default: the function's name. */
  name?: string;
  /** Your own backgrounds, each at least 280 by 160 pixels. Default: a new landscape each time. */
  pictures?: readonly Photo[];
  /** Accept only the very step that fits, not its two neighbours too. Default: false. */
  exact?: boolean;
}

export const PUZZLE_KEYS = ["name", "pictures", "exact"];

/** All that a puzzle says, in one language. */
export type PuzzleText = {
  prompt: string;
  /** The button that switches to this kind. */
  switchLabel: string;
  /** The buttons that move the slider down and up by one step. */
  back: string;
  forward: string;
};

/** What sets one puzzle apart from another. */
interface PuzzleDesign {
  /** Its default name, its view's name, and the field of the issued challenge that describes it. */
  view: string;
  /** The least and the greatest answer. Each is as likely as any other. */
  answers: readonly [number, number];
  /** What the view needs to know. It is the same in every challenge. */
  geometry: Readonly<Record<string, number>>;
  /** What the puzzle's own options add to its strength. */
  strength: number;
  textIn(locale: string): Promise<PuzzleText>;
  /** Makes the picture from a background. The last entry of its palette is shown as transparent. */
  draw(background: Raster, answer: number, random: Random): Raster;
}

/** The widget's height in pixels with a puzzle whose prompt takes one line. */
const WIDGET_HEIGHT = 334;

/** A kind whose answer is the position of a slider, in whole steps, and shows only in its picture. */
export function createPuzzle(design: PuzzleDesign, options: PuzzleOptions, check: OptionChecker): Challenge {
  const { view, answers, geometry, textIn } = design;
  const { name = view, exact = false } = options;
  const tolerance = check.boolean("exact", exact) ? 0 : 1;
  const backgroundFor = resolveBackgrounds(options.pictures, check);

  return {
    name: check.name(name),
    alternatives: [audio()],
    needsScript: true,
    presentation: { view, height: WIDGET_HEIGHT },
    strength: design.strength + (exact ? 10 : 1),
    switchLabel: async (locale) => (await textIn(locale)).switchLabel,
    async create({ random, locale }) {
      const { prompt, back, forward } = await textIn(locale);
      return { state: random.int(...answers), prompt, show: { [view]: { ...geometry, back, forward } } };
    },
    image(answer, { random }) {
      const { raster, fileSize } = backgroundFor(random);
      return { type: "image/png", bytes: encodePadded(design.draw(raster, answer, random), fileSize, random) };
    },
    judge: (answer, given) => /^(?:0|[1-9]\d{0,2})$/.test(given) && Math.abs(Number(given) - answer) <= tolerance,
    solve: String,
  } satisfies Challenge<number>;
}
