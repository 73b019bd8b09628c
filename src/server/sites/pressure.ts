import type { Pressure, Tallies } from "../../core/ladder.ts";
import { DEFAULT_ACTION } from "../../gate/policy.ts";
import { talliesFor } from "../../gate/tallies.ts";
import { type Gate, internalsOf } from "../../http/gate.ts";

/** The state of a site's budget, from the store, so every replica gives the same. Undefined unless it uses `auto()`. */
export async function pressureOf(gate: Gate): Promise<Pressure | undefined> {
  const { engine } = internalsOf(gate);
  const ladder = engine.policy(DEFAULT_ACTION).ladder as { pressure?(tallies: Tallies): Promise<Pressure> } | undefined;
  return ladder?.pressure?.(talliesFor(engine, engine.limiter.networksOf(undefined), engine.now()));
}
