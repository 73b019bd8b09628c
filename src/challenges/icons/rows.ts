import type { Random } from "../../core/random.ts";

/** For each cell, which of the row's icons it shows. They are chosen when drawn, so the set may change. */
export type Row = readonly number[];

/** The number that stands for a row's rarest icon. */
export const RAREST = 0;

/**
 * For 5 and 6 cells, how often each icon may appear, the rarest first. With fewer cells a blind pick would win more
 * than one time in five, and more would not leave each button room for a finger.
 */
export const SPLITS: readonly (readonly (readonly number[])[])[] = [
  [
    [1, 4],
    [1, 2, 2],
  ],
  [
    [1, 5],
    [1, 2, 3],
  ],
];

/** Draws a length, then a split, then an order, each evenly. */
export function randomRow(random: Random): Row {
  const split = random.pick(random.pick(SPLITS));
  return random.shuffle(split.flatMap((copies, icon) => Array<number>(copies).fill(icon)));
}

/** Whether the answer is exactly one digit per row, joined by commas, and each points at a rarest icon. */
export function picksRarest(rows: readonly Row[], answer: string): boolean {
  const picks = answer.split(",");
  return (
    picks.length === rows.length && picks.every((pick, i) => /^\d$/.test(pick) && rows[i][Number(pick)] === RAREST)
  );
}
