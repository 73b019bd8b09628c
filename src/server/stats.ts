import type { GateEvent } from "../gate/events.ts";
import type { Sql } from "../sql/sql.ts";

export const HOUR = 3_600_000;
const KEPT_DAYS = 90;

const STEPS = [
  `CREATE TABLE postern_stats (
    site_key TEXT NOT NULL, hour BIGINT NOT NULL, outcome TEXT NOT NULL, count BIGINT NOT NULL,
    PRIMARY KEY (site_key, hour, outcome)
  )`,
];

/** `outcome` is one of those that `outcomesOf` gives. `hour` is when its hour began, in milliseconds. */
interface Tally {
  hour: number;
  outcome: string;
  count: number;
}

/** The ranges in which scores are counted, each with the score at which the next begins. */
export const SCORE_RANGES = { "score-low": 0.5, "score-middle": 0.7, "score-high": Number.POSITIVE_INFINITY };
/** The signals with which `auto()` asks for memory-hard work. */
const HIGH_PRICE = ["traffic", "network", "listed"];

/**
 * What an event is counted as. A pass is `earned` by the widget, and has `passed` once it is verified. The console
 * also counts a pass that its own preview verified as `previewed`. A pass with a score is counted once more: by its price
 * when it is earned, and by its score when it is verified.
 */
export function outcomesOf(event: GateEvent): string[] {
  if (event.type === "challenge") return ["issued"];
  if (event.type !== "verdict") return [];
  const { reason, stage, score, signals, kind } = event;
  if (reason) return [reason];
  if (score === undefined) return [stage === "verify" ? "passed" : "earned"];
  if (stage === "verify") return ["passed", Object.entries(SCORE_RANGES).filter(([, end]) => score < end)[0][0]];
  return [
    "earned",
    kind === "work" && signals?.some((signal) => HIGH_PRICE.includes(signal)) ? "memory-hard" : "cheap",
  ];
}

/** Counts per site and hour, and nothing about any visitor. They gather in memory until `flush`. */
export class Stats {
  readonly #sql: Sql;
  readonly #pending = new Map<string, Tally & { site: string }>();
  #prunedAt = 0;
  #flushing = Promise.resolve();

  private constructor(sql: Sql) {
    this.#sql = sql;
  }

  static async open(sql: Sql): Promise<Stats> {
    await sql.migrate("stats", STEPS);
    return new Stats(sql);
  }

  record(site: string, outcome: string, count = 1, hour = Math.floor(Date.now() / HOUR) * HOUR): void {
    const key = `${site} ${hour} ${outcome}`;
    const tally = this.#pending.get(key);
    if (tally) tally.count += count;
    else this.#pending.set(key, { site, hour, outcome, count });
  }

  /** What cannot be written stays for the next time. */
  flush(): Promise<void> {
    // One after another: a read must also wait for the counts that an earlier flush is still writing.
    const write = (): Promise<void> => this.#write();
    this.#flushing = this.#flushing.then(write, write);
    return this.#flushing;
  }

  async #write(): Promise<void> {
    for (const key of [...this.#pending.keys()]) {
      const tally = this.#pending.get(key);
      if (!tally) continue;
      this.#pending.delete(key);
      const { site, hour, outcome, count } = tally;
      try {
        await this.#sql.query(
          `INSERT INTO postern_stats VALUES ($1, $2, $3, $4)
            ON CONFLICT (site_key, hour, outcome) DO UPDATE SET count = postern_stats.count + excluded.count`,
          [site, hour, outcome, count],
        );
      } catch (error) {
        this.record(site, outcome, count, hour);
        throw error;
      }
    }
    if (Date.now() - this.#prunedAt < HOUR) return;
    await this.#sql.query("DELETE FROM postern_stats WHERE hour < $1", [Date.now() - KEPT_DAYS * 24 * HOUR]);
    this.#prunedAt = Date.now();
  }

  /** The tallies of challenges, verified passes and refusals from the hour `since` on, of one site or of all. */
  async read(since: number, site?: string): Promise<Tally[]> {
    await this.flush();
    return this.#sql.query<Tally>(
      `SELECT hour, outcome, CAST(SUM(count) AS BIGINT) AS count FROM postern_stats
        WHERE hour >= $1 AND ($2 = '' OR site_key = $2) AND outcome NOT IN ('earned', 'previewed')
        GROUP BY hour, outcome ORDER BY hour`,
      [since, site ?? ""],
    );
  }

  /** By site key, how many passes were earned from the hour `since` on, for the sites whose back end verified none. */
  async unverified(since: number): Promise<Map<string, number>> {
    await this.flush();
    const outsidePreview = (outcome: string): string =>
      `SUM(CASE outcome WHEN '${outcome}' THEN count WHEN 'previewed' THEN -count ELSE 0 END)`;
    const rows = await this.#sql.query<{ site_key: string; earned: number }>(
      `SELECT site_key, CAST(${outsidePreview("earned")} AS BIGINT) AS earned FROM postern_stats WHERE hour >= $1
        GROUP BY site_key HAVING ${outsidePreview("earned")} > 0 AND ${outsidePreview("passed")} <= 0`,
      [since],
    );
    return new Map(rows.map(({ site_key, earned }) => [site_key, earned]));
  }
}
