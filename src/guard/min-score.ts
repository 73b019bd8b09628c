import type { Verdict } from "../core/verdict.ts";
import type { Engine } from "../gate/engine.ts";

export const isBelow = (score: number | undefined, minScore: number | undefined): boolean =>
  score !== undefined && minScore !== undefined && score < minScore;

/** Applied after the gate's check, so that guards with different least scores can share one verification. */
export async function withMinScore(
  engine: Engine,
  verdict: Verdict,
  minScore: number | undefined,
  locale: string,
): Promise<Verdict> {
  if (!verdict.ok || !isBelow(verdict.score, minScore)) return verdict;
  const { score, signals, vendor } = verdict;
  return engine.withMessage({ reason: "low-score", score, signals, ...(vendor && { vendor }) }, locale);
}
