import type { Site } from "../sites/site.ts";
import { HOUR, type Stats } from "../stats.ts";

/** The periods on offer, each as a number of bars of some hours. */
export const RANGES = {
  day: { title: "24 hours", bars: 24, hours: 1 },
  week: { title: "7 days", bars: 28, hours: 6 },
  month: { title: "30 days", bars: 30, hours: 24 },
};

/** Counts by outcome: `issued`, `passed` or the reason of a refusal. */
export type Counts = Record<string, number | undefined>;

/** A period's counts, bar by bar and in all. */
export interface Activity {
  range: keyof typeof RANGES;
  bars: { start: number; counts: Counts }[];
  totals: Counts;
}

/** The activity of one site or of all. The last bar is the one still filling; an unknown range means a day. */
export async function readActivity(stats: Stats, asked = "", site?: string): Promise<Activity> {
  const range = Object.hasOwn(RANGES, asked) ? (asked as Activity["range"]) : "day";
  const { bars: length, hours } = RANGES[range];
  const width = hours * HOUR;
  const since = (Math.floor(Date.now() / width) - length + 1) * width;
  const bars = Array.from({ length }, (_, index) => ({ start: since + index * width, counts: {} as Counts }));
  const totals: Counts = {};
  for (const { hour, outcome, count } of await stats.read(since, site)) {
    // A replica whose clock runs ahead may have begun the next bar.
    const { counts } = bars[Math.min(Math.floor((hour - since) / width), length - 1)];
    for (const sums of [counts, totals]) sums[outcome] = (sums[outcome] ?? 0) + count;
  }
  return { range, bars, totals };
}

/** Long enough that a quiet site has had a form sent, since a widget earns a pass at every view of its page. */
const UNVERIFIED_DAYS = 30;

/** Gives a function with the warning for a site whose widgets earn passes that nothing verifies. */
export async function readUnverified(stats: Stats): Promise<(site: Site) => string | undefined> {
  const counts = await stats.unverified(Date.now() - UNVERIFIED_DAYS * 24 * HOUR);
  return ({ key, settings }) => {
    const count = counts.get(key);
    // A site that is off counts no verifications.
    if (!count || settings.mode === "off") return undefined;
    const passes = count === 1 ? "1 pass" : `${count.toLocaleString("en")} passes`;
    return `Widgets earned ${passes} in the last ${UNVERIFIED_DAYS} days, but your server has verified none. A form that it does not verify is not protected.`;
  };
}
