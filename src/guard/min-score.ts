import { warnOnce } from "../core/environment.ts";
import type { Verdict } from "../core/verdict.ts";
import type { Engine } from "../gate/engine.ts";

export const isBelow = (score: number | undefined, minScore: number | undefined): boolean =>
  score !== undefined && minScore !== undefined && score < minScore;

/** A provider refuses a score under its own threshold before the guard sees it, so a lower `minScore` does nothing. */
export function warnIfBelowThreshold(engine: Engine, action: string, minScore: number | undefined): void {
  const threshold = engine.policy(action).provider?.threshold;
  if (!isBelow(minScore, threshold)) return;
  warnOnce(
    "min-score-below-threshold",
    `a minScore of ${minScore} has no effect, because the provider refuses scores under ${threshold}. Lower its "threshold".`,
  );
}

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
