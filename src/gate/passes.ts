import type { Admission, Pass } from "../core/verdict.ts";
import type { Engine } from "./engine.ts";
import { termsOf } from "./terms.ts";
import { sealToken, type TokenContent } from "./token.ts";

/** All that a pass inherits from what earned it. */
export type Earned = Omit<TokenContent, "stamp" | "expiresAt">;

export async function makePass(engine: Engine, earned: Earned): Promise<Pass> {
  const policy = engine.policy(earned.action);
  const { ttl } = policy;
  // What earned the pass has just met today's terms, so the pass carries those.
  const terms = termsOf(policy, earned.kind);
  const content = { ...earned, terms, stamp: await engine.store.stamp(), expiresAt: engine.now() + ttl * 1000 };
  return { ok: true, pass: sealToken(engine.sealer, "pass", content).token, expiresIn: ttl };
}

/** Adds `renew`, hidden from JSON and from logs. Without `earned` there is nothing to renew. */
export function withRenewal(verdict: Omit<Admission, "renew">, engine: Engine, earned?: Earned): Admission {
  let renewed: Promise<Pass | undefined> | undefined;
  const renew = async (): Promise<Pass | undefined> => {
    const renewals = (earned?.renewals ?? 0) + 1;
    if (!earned || renewals > engine.renewals) return undefined;
    // One pass however often it is asked for, or one success would fan out into many.
    renewed ??= makePass(engine, { ...earned, renewals }).catch((error) => void engine.reportFailure(error));
    return renewed;
  };
  return Object.defineProperty(verdict, "renew", { value: renew }) as Admission;
}
