import type { Pressure, Tallies } from "../../core/ladder.ts";
import { DEFAULT_ACTION } from "../../gate/policy.ts";
import { talliesFor } from "../../gate/tallies.ts";
import { type Gate, internalsOf } from "../../http/gate.ts";
import type { Site } from "./site.ts";

/**
 * The state of a site's budget, from the store, so every replica gives the same. Undefined unless the site or one of
 * its actions uses `auto()`. All that do share one budget.
 */
export async function pressureOf({ site, built }: { site: Site; built: Gate }): Promise<Pressure | undefined> {
  const { engine } = internalsOf(built);
  const actions = [DEFAULT_ACTION, ...site.settings.actions.map(({ name }) => name)];
  const found = actions.map((action) => engine.policy(action).ladder).find(Boolean);
  const ladder = found as { pressure?(tallies: Tallies): Promise<Pressure> } | undefined;
  return ladder?.pressure?.(talliesFor(engine, engine.limiter.networksOf(undefined), engine.now()));
}
