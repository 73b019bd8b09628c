import { html } from "hono/html";
import type { Pressure } from "../../../core/ladder.ts";
import type { Html } from "./controls.ts";
import { badge } from "./layout.ts";

function stateOf({
  used,
  budget,
  underAttack,
}: Pressure): [tone: "good" | "warn" | "bad", label: string, effect: string] {
  if (underAttack)
    return ["bad", "Under attack", "Everybody gets memory-hard work until you switch that off in the settings."];
  if (used >= budget) return ["warn", "Used up", "Everybody gets memory-hard work until these minutes are over."];
  return ["good", "Open", "Visitors get light work. Beyond the budget they get a few seconds of memory-hard work."];
}

/** How much of a site's budget for cheap passes is used just now. */
export function budgetSection(pressure: Pressure): Html {
  const { used, budget, window } = pressure;
  const [tone, label, effect] = stateOf(pressure);
  const amount = `${used.toLocaleString("en")} of ${budget.toLocaleString("en")} cheap passes in the present ${window / 60} minutes`;
  return html`<section class="card" id="budget">
    <div class="title"><h2>Budget</h2>${badge(tone, label)}</div>
    <label class="meter">${amount}<meter max="${budget}" high="${budget * 0.75}" optimum="0" value="${used}"></meter></label>
    <p class="hint">${effect}</p>
  </section>`;
}
