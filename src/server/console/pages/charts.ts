import { html } from "hono/html";
import { REASONS } from "../../../core/verdict.ts";
import { SCORE_RANGES } from "../../stats.ts";
import { type Activity, type Counts, RANGES } from "../activity.ts";
import type { Html } from "./controls.ts";
import { link } from "./layout.ts";

// Pixels. Across, everything is in percent and there is no viewBox, so text keeps its size on a narrow screen.
const BASE = 170;
const TALLEST = 150;
/** The bars that get a label: evenly spaced in time, and few enough for a phone. */
const TICKS = { day: [3, 9, 15, 21], week: [1, 9, 17, 25], month: [3, 11, 19, 27] };
const PRICES = ["cheap", "memory-hard"];
const SCORES = Object.keys(SCORE_RANGES);
const WORDS: Record<string, string> = {
  "memory-hard": "memory-hard",
  "score-low": "low (under 0.5)",
  "score-middle": "middle",
  "score-high": "high (from 0.7)",
};

const number = (count = 0): string => count.toLocaleString("en");
const short = (count: number): string => count.toLocaleString("en", { notation: "compact" });
const wordsFor = (outcome: string): string => WORDS[outcome] ?? outcome.replace("-", " ");
const nameOf = (outcome: string): string => wordsFor(outcome).replace(/^./, (first) => first.toUpperCase());
const sum = (counts: Counts, outcomes: string[]): number => outcomes.reduce((all, key) => all + (counts[key] ?? 0), 0);
const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;
const timeOf = (time: number): string => new Date(time).toISOString().slice(11, 16);
const dayOf = (time: number): string =>
  new Date(time).toLocaleDateString("en", { month: "short", day: "numeric", timeZone: "UTC" });
const periodOf = ({ range }: Activity, time: number): string =>
  range === "month" ? dayOf(time) : `${dayOf(time)}, ${timeOf(time)}`;

/** A round number, no less than `most`, whose half is whole. */
function ceiling(most: number): number {
  const unit = 10 ** Math.floor(Math.log10(Math.max(most, 2) / 2));
  return Math.ceil(Math.max(most, 2) / 2 / unit) * unit * 2;
}

/** `stacks` stand side by side in each bar's place; the outcomes within one are piled up. */
function chart(title: string, activity: Activity, stacks: string[][]): Html {
  const { bars, totals, range } = activity;
  const top = ceiling(Math.max(...bars.flatMap(({ counts }) => stacks.map((stack) => sum(counts, stack)))));
  const width = 0.8 / stacks.length / bars.length;
  const marks = bars.flatMap(({ start, counts }, index) =>
    stacks.flatMap((stack, column) =>
      stack.map((outcome, level) => {
        const height = ((counts[outcome] ?? 0) / top) * TALLEST;
        const y = BASE - (sum(counts, stack.slice(0, level + 1)) / top) * TALLEST;
        const x = percent((index + 0.1) / bars.length + column * width);
        if (height === 0) return "";
        return html`<rect class="${outcome}" x="${x}" y="${y.toFixed(1)}" width="${percent(width)}" height="${height.toFixed(1)}"
          ><title>${periodOf(activity, start)}: ${number(counts[outcome])} ${wordsFor(outcome)}</title></rect>`;
      }),
    ),
  );
  const grid = [0, 0.5, 1].map((share) => {
    const y = BASE - share * TALLEST;
    return html`<line x2="100%" y1="${y}" y2="${y}"/><text x="-8" y="${y + 4}" text-anchor="end">${short(share * top)}</text>`;
  });
  const times = TICKS[range].map((index) => {
    const text = (range === "day" ? timeOf : dayOf)(bars[index].start);
    return html`<text x="${percent((index + 0.5) / bars.length)}" y="${BASE + 18}" text-anchor="middle">${text}</text>`;
  });
  const outcomes = stacks.flat();
  const summary = outcomes.map((outcome) => `${number(totals[outcome])} ${wordsFor(outcome)}`).join(", ") || "none";
  const legend = outcomes.map((key) => html`<li class="${key}">${nameOf(key)} <b>${number(totals[key])}</b></li>`);
  const nothing = html`<text x="50%" y="62" text-anchor="middle">None in this period</text>`;
  return html`<figure><figcaption>${title}</figcaption>
    <svg height="${BASE + 24}" role="img" aria-label="${title} over ${RANGES[range].title}: ${summary}">
      ${grid}${marks}${times}${sum(totals, outcomes) === 0 && nothing}</svg>
    <ul class="legend">${legend}</ul></figure>`;
}

function table(activity: Activity, outcomes: string[]): Html {
  const rows = activity.bars.toReversed().map(
    ({ start, counts }) => html`<tr><th scope="row">${periodOf(activity, start)}</th>
      ${outcomes.map((outcome) => html`<td>${number(counts[outcome])}</td>`)}</tr>`,
  );
  return html`<details><summary>Show as a table</summary>
    <div class="scroll" tabindex="0" role="region" aria-label="Counts by period"><table>
      <thead><tr><th scope="col">From (UTC)</th>${outcomes.map((key) => html`<th scope="col">${nameOf(key)}</th>`)}</tr></thead>
      <tbody>${rows}</tbody></table></div></details>`;
}

/** Totals, charts and their table, with links to the other periods of the page at `path`. */
export function activitySection(title: string, path: string, activity: Activity): Html {
  const { totals } = activity;
  const reasons = REASONS.filter((reason) => totals[reason]);
  const hasScores = sum(totals, [...PRICES, ...SCORES]) > 0;
  const ranges = Object.entries(RANGES).map(([range, period]) =>
    link(`${path}?range=${range}#activity`, period.title, range === activity.range),
  );
  const figures = Object.entries({ Issued: totals.issued, Passed: totals.passed, Refused: sum(totals, reasons) });
  return html`<section class="card" id="activity">
    <div class="title"><h2>${title}</h2><nav class="ranges" aria-label="Period">${ranges}</nav></div>
    <dl class="totals">${figures.map(([name, count]) => html`<div><dt>${name}</dt><dd>${number(count)}</dd></div>`)}</dl>
    <div class="charts">
      ${chart("Issued and passed", activity, [["issued"], ["passed"]])}
      ${chart("Refused, by reason", activity, [reasons])}
      ${hasScores && [chart("Passes earned, by price", activity, [PRICES]), chart("Passes verified, by score", activity, [SCORES])]}
    </div>
    <p class="hint">Times are UTC. A pass counts when your server verifies it.</p>
    ${table(activity, ["issued", "passed", ...reasons, ...(hasScores ? [...PRICES, ...SCORES] : [])])}
  </section>`;
}
