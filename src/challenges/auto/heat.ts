import type { Assessment } from "../../core/ladder.ts";

/** How many rungs each signal has climbed. Those at zero are left out. */
export type Heat = Partial<Record<Signal, number>>;

/** What one rung of each signal takes off the score. */
const PENALTIES = { rate: 0.1, failures: 0.15, trap: 0.6, quick: 0.1, traffic: 0.03 };

type Signal = keyof typeof PENALTIES;

/** Nothing that a browser sends proves a person, so even a clean record is not a 1. */
const CLEAN_SCORE = 0.9;

/** No rung up to `allowance`, then one for each doubling. */
export const doublings = (count: number, allowance: number): number =>
  count <= allowance ? 0 : Math.ceil(Math.log2(count / allowance));

export const withoutZeros = (heat: Heat): Heat => Object.fromEntries(Object.entries(heat).filter(([, rungs]) => rungs));

export const totalOf = (heat: Heat): number => Object.values(heat).reduce((sum, rungs) => sum + rungs, 0);

export function assess(heat: Heat): Assessment {
  const signals = Object.keys(heat) as Signal[];
  const penalty = signals.reduce((sum, signal) => sum + PENALTIES[signal] * (heat[signal] ?? 0), 0);
  return { score: Math.max(0, Math.round((CLEAN_SCORE - penalty) * 100) / 100), signals };
}
