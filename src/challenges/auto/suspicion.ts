import type { Assessment } from "../../core/ladder.ts";

/** What one step of each signal takes off the score. */
const PENALTIES = {
  rate: 0.1,
  failures: 0.15,
  trap: 0.6,
  quick: 0.1,
  bot: 0.5,
  driven: 0.5,
  headers: 0.45,
  listed: 0.3,
  network: 0.1,
  traffic: 0.03,
};

type Signal = keyof typeof PENALTIES;

/** The steps that each signal has counted against a client. Each step is one rung. Those at zero are left out. */
export type Suspicion = Partial<Record<Signal, number>>;

/** Nothing that a browser sends proves a person, so even a clean record is not a 1. */
const CLEAN_SCORE = 0.9;

/** No step up to `allowance`, then one for each doubling. */
export const doublings = (count: number, allowance: number): number =>
  count <= allowance ? 0 : Math.ceil(Math.log2(count / allowance));

export const withoutZeros = (suspicion: Suspicion): Suspicion =>
  Object.fromEntries(Object.entries(suspicion).filter(([, steps]) => steps));

export const totalOf = (suspicion: Suspicion): number =>
  Object.values(suspicion).reduce((sum, steps) => sum + steps, 0);

export function assess(suspicion: Suspicion): Assessment {
  const signals = Object.keys(suspicion) as Signal[];
  const penalty = signals.reduce((sum, signal) => sum + PENALTIES[signal] * (suspicion[signal] ?? 0), 0);
  return { score: Math.max(0, Math.round((CLEAN_SCORE - penalty) * 100) / 100), signals };
}
