import type { SiteCounters } from "../../core/ladder.ts";

/** Seconds. The learnt budget is counted in windows of this length. */
export const WINDOW = 600;
/** The least budget, in cheap passes per window: 720 an hour. */
export const FLOOR = 120;

const PERIOD = 12 * 3600;
/** A budget outlasts a weekend without visitors. */
const PERIODS_KEPT = 6;
/** The credits in one period that are worth one pass per window. It lets the budget be eight times the mean traffic. */
const CREDITS_PER_PASS = PERIOD / WINDOW / 8;
/** With one credit for six passes at the high price, one period of them raises the budget to cover them, and a third more. */
const PAID_PER_CREDIT = 6;

interface Period {
  number: number;
  budget: number;
  /** Its credits so far, as this process last saw them. */
  credits: number;
}

const keyOf = (period: number): string => `credits:${period}`;
const periodAt = (now: number): number => Math.floor(now / 1000 / PERIOD);

/**
 * Learns a site's budget. Passes earn credits, and the best of the last six half-days sets the budget. Cheap passes
 * earn only enough to keep the budget where it is, so nobody can raise it without paying the high price.
 */
export class UsualTraffic {
  readonly #site: SiteCounters;
  #period: Period | undefined;
  #loading: Promise<Period> | undefined;

  constructor(site: SiteCounters) {
    this.#site = site;
  }

  /** The budget, from the store once per period. */
  async budget(now: number): Promise<number> {
    return (await this.#current(now)).budget;
  }

  async creditCheapPass(now: number): Promise<void> {
    const period = await this.#current(now);
    if (period.credits < period.budget * CREDITS_PER_PASS) await this.#addCredit(period);
  }

  async creditPaidPass(now: number): Promise<void> {
    // By chance, not by a count, which would start anew in each short-lived process.
    if (Math.random() * PAID_PER_CREDIT < 1) await this.#addCredit(await this.#current(now));
  }

  async #addCredit(period: Period): Promise<void> {
    // Counted at once, so that passes which arrive together do not all take the last credit.
    period.credits++;
    const { count } = await this.#site.add(keyOf(period.number), (PERIODS_KEPT + 1) * PERIOD);
    period.credits = Math.max(period.credits, count);
  }

  async #current(now: number): Promise<Period> {
    if (this.#period?.number === periodAt(now)) return this.#period;
    this.#loading ??= this.#load(periodAt(now)).finally(() => {
      this.#loading = undefined;
    });
    return this.#loading;
  }

  async #load(number: number): Promise<Period> {
    const reads = Array.from({ length: PERIODS_KEPT + 1 }, (_, ago) => this.#site.read(keyOf(number - ago)));
    const [credits, ...earlier] = (await Promise.all(reads)).map(({ count }) => count);
    this.#period = { number, credits, budget: Math.max(FLOOR, Math.floor(Math.max(...earlier) / CREDITS_PER_PASS)) };
    return this.#period;
  }
}
