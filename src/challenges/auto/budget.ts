import type { Pressure, SiteCounters, Tallies } from "../../core/ladder.ts";
import type { Counter } from "../../core/store.ts";
import { FLOOR, UsualTraffic, WINDOW } from "./usual-traffic.ts";

/** Seconds. `traffic` is given per minute. */
const PINNED_WINDOW = 60;
/** Networks are counted, and the learnt budget is looked up, only once this share of a budget is used. */
const QUIET_SHARE = 1 / 4;
const UNDER_ATTACK = -1;

/** Why the cheap kinds are closed to a client, and for how many seconds. */
export interface Closure {
  cause: "traffic" | "network";
  seconds: number;
}

/**
 * One site's budget of cheap passes. The counts are in the store. This object adds what one process last saw of them,
 * so that a quiet site pays one store call for each pass and each challenge.
 */
export class Budget {
  readonly #site: SiteCounters;
  readonly #pinned: number | undefined;
  readonly #usual: UsualTraffic;
  readonly #window: number;
  readonly #key: string;
  /** The present window, while the site is not quiet. */
  #busy: { resetAt: number; networksOverShare: Set<string> } | undefined;
  /** The quarters of the budget that were used at the last report, or `UNDER_ATTACK`. */
  #reportedStep = 0;

  /** `pinned` is a number of passes per minute that replaces the learnt budget. */
  constructor(site: SiteCounters, pinned: number | undefined) {
    this.#site = site;
    this.#pinned = pinned;
    this.#usual = new UsualTraffic(site);
    this.#window = pinned ? PINNED_WINDOW : WINDOW;
    this.#key = `cheap-passes:${this.#window}`;
  }

  /** Whether a client in these networks would be refused a cheap pass now. It counts nothing. */
  async closure(tallies: Tallies, networks: string[]): Promise<Closure | undefined> {
    const counter = await this.#site.read(this.#key);
    const left = (await this.#observe(tallies, counter)) - counter.count;
    const seconds = Math.max(1, Math.ceil((counter.resetAt - tallies.now) / 1000));
    if (left <= 0) return { cause: "traffic", seconds };
    if (!this.#busy) return undefined;
    const counts = await Promise.all(networks.map((name) => this.#site.read(this.#networkKey(name, counter))));
    return counts.some(({ count }) => count >= left) ? { cause: "network", seconds } : undefined;
  }

  /** Takes one cheap pass, if there is one for a client in these networks. */
  async take(tallies: Tallies, networks: string[]): Promise<boolean> {
    const busy = this.#busy && this.#busy.resetAt > tallies.now ? this.#busy : undefined;
    // Refused before counting. Otherwise the tokens that such a network fetched earlier would use up the site's budget.
    if (networks.some((name) => busy?.networksOverShare.has(name))) return false;
    const [counter, counts] = await Promise.all([
      this.#site.add(this.#key, this.#window),
      Promise.all(busy ? networks.map((name) => this.#site.add(this.#networkKey(name, busy), this.#window)) : []),
      busy && !this.#pinned && this.#usual.creditCheapPass(tallies.now),
    ]);
    const leftBefore = (await this.#observe(tallies, counter)) - counter.count + 1;
    if (leftBefore <= 0) return false;
    // A network that has had as many as are left must leave the rest to others.
    const over = networks.filter((_, index) => counts[index]?.count > leftBefore);
    for (const name of over) busy?.networksOverShare.add(name);
    return over.length === 0;
  }

  /** Learns from a pass that was bought at the high price because the budget was used up. */
  async recordPaidPass({ now }: Tallies): Promise<void> {
    if (!this.#pinned) await this.#usual.creditPaidPass(now);
  }

  /** The state of the budget, read from the store. */
  async pressure(now: number, underAttack: boolean): Promise<Pressure> {
    const [{ count }, budget] = await Promise.all([
      this.#site.read(this.#key),
      this.#pinned ?? this.#usual.budget(now),
    ]);
    return { used: Math.min(count, budget), budget, window: this.#window, underAttack };
  }

  /** Reports that the operator has closed the cheap kinds, unless that was the last thing reported. */
  async reportAttack(tallies: Tallies): Promise<void> {
    if (this.#reportedStep === UNDER_ATTACK) return;
    this.#reportedStep = UNDER_ATTACK;
    tallies.report({ type: "pressure", ...(await this.pressure(tallies.now, true)) });
  }

  #networkKey(network: string, { resetAt }: { resetAt: number }): string {
    return `${this.#key}:${network}:${resetAt}`;
  }

  /** Notes the site's count, reports each quarter of the budget that it crosses, and gives the budget. */
  async #observe({ now, report }: Tallies, { count, resetAt }: Counter): Promise<number> {
    const budget = this.#pinned ?? (count < FLOOR * QUIET_SHARE ? FLOOR : await this.#usual.budget(now));
    // Compared with the least budget, not the learnt one. Only a busy site earns credits, and one that stays far below
    // a large budget needs them to keep it.
    if (count < (this.#pinned ?? FLOOR) * QUIET_SHARE) this.#busy = undefined;
    else if (this.#busy?.resetAt !== resetAt) this.#busy = { resetAt, networksOverShare: new Set() };
    const used = Math.min(count, budget);
    const step = Math.floor((4 * used) / budget);
    if (step !== this.#reportedStep) {
      this.#reportedStep = step;
      const whole = this.#pinned ?? (await this.#usual.budget(now));
      report({ type: "pressure", used, budget: whole, window: this.#window, underAttack: false });
    }
    return budget;
  }
}
