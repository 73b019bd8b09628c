import type { Random } from "../../core/random.ts";
import type { Ink } from "../../graphics/ink.ts";

/** The ways in which one colour of a picture is used. */
export interface Inks {
  text: Ink;
  curve: Ink;
  /** All but the full shade. */
  noise: Ink;
}

/**
 * The colour of each character, and of the clutter: the curve, lines and dots. The clutter changes colour once, halfway
 * between the centres of two characters.
 */
export interface InkPlan {
  characters: Inks[];
  /** The clutter's colour before and after the change. */
  clutter: readonly [Inks, Inks];
  /** The positions of the two characters, which may be the same. */
  change: readonly [number, number];
}

const RANKS_BY_SHADE = [0, 1, 3, 5, 6, 1, 3, 5, 6, 1, 3, 5, 6, 2, 4, 6];
/** Text also covers the curve where it fills only most of a pixel. */
const RANKS_FOR_TEXT = [0, 1, 3, 4, 4, 1, 3, 4, 4, 1, 3, 4, 4, 2, 4, 4];

function inksAt(first: number, shades: number): Inks {
  return {
    text: { first, shades, ranks: RANKS_FOR_TEXT },
    curve: { first, shades, ranks: RANKS_BY_SHADE },
    noise: { first, shades: shades - 1, ranks: RANKS_BY_SHADE },
  };
}

/** With the background, these make 16 entries: four bits a pixel. graphics/flat-code.ts is tuned to this layout. */
export const INKS: readonly Inks[] = [inksAt(1, 4), inksAt(5, 4), inksAt(9, 4), inksAt(13, 3)];

/** Extends a run of characters with the three inks on offer. Neighbours differ, so a reader can tell them apart. */
function extend(run: Inks[], length: number, offer: readonly Inks[], random: Random): Inks[] {
  while (run.length < length) run.push(offer[(offer.indexOf(run[run.length - 1]) + random.int(1, 2)) % 3]);
  return run;
}

/**
 * A curve in the colour of a character that it crosses turns P into R and Y into X. Yet a colour that no character
 * has is trivial to strip. So each part of the clutter takes a colour that the text has only along the other part.
 */
export function planSharedInks(count: number, random: Random): InkPlan {
  const [before, after, third, fourth] = random.shuffle(INKS);
  if (count < 3) return { characters: [third, fourth], clutter: [before, after], change: [0, count - 1] };
  const middle = count > 3 ? [third, fourth] : [third];
  const start = random.int(1, count - middle.length - 1);
  const left = extend([after], start, [after, third, fourth], random).reverse();
  const right = extend([before], count - start - middle.length, [before, third, fourth], random);
  return {
    characters: left.concat(middle, right),
    clutter: [before, after],
    change: [start, start + middle.length - 1],
  };
}

/** Keeps the last ink for the clutter, as `noiseColors` asks. */
export function planSeparateInks(count: number, random: Random): InkPlan {
  const offer = INKS.slice(0, 3);
  return { characters: extend([offer[0]], count, offer, random), clutter: [INKS[3], INKS[3]], change: [0, 0] };
}
