import type { Pressure } from "../core/ladder.ts";
import { type Family, labelText } from "./metric-families.ts";
import type { Services } from "./services.ts";
import { pressureOf } from "./sites/pressure.ts";

const GAUGES: [name: string, help: string, read: (pressure: Pressure) => number][] = [
  ["postern_budget_passes", "Cheap passes that a site's budget allows in one window.", ({ budget }) => budget],
  ["postern_budget_used_ratio", "The share of that budget that is used.", ({ used, budget }) => used / budget],
  [
    "postern_under_attack",
    "1 while the site's owner has declared an attack.",
    ({ underAttack }) => Number(underAttack),
  ],
];

/** Each site's budget. It is read from the store, so it is not added up across workers, and is absent in an outage. */
export async function budgetMetrics({ sites }: Pick<Services, "sites">): Promise<Family[]> {
  const reads = (await sites.all()).map(async (entry) => {
    const pressure = await pressureOf(entry).catch(() => undefined);
    return pressure ? [{ label: labelText(["site"], [entry.site.name]), pressure }] : [];
  });
  const known = (await Promise.all(reads)).flat();
  return GAUGES.map(([name, help, read]) => {
    const samples = Object.fromEntries(known.map(({ label, pressure }) => [label, read(pressure)]));
    return { name, type: "gauge", help, combine: "min", samples };
  });
}
