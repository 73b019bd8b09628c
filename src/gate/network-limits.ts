import type { Challenge } from "../core/challenge.ts";
import type { Counter, Store } from "../core/store.ts";
import { reserveAttempt } from "./attempts.ts";

export interface RateLimitOptions {
  /** Challenges that one client may ask for per `window`. Default: 60. */
  challenges?: number;
  /** Seconds. Default: 60. */
  window?: number;
  /** The number of wrong answers, within `lockout` seconds, that locks a client out. Default: 10. */
  failures?: number;
  /** Seconds that a lock-out lasts. Default: 300. */
  lockout?: number;
  /** Answers that one client may give to alternative kinds in ten minutes. Default: 10. */
  alternatives?: number;
  /** Seconds before an answer to an alternative kind counts. Default: 3. */
  alternativeWait?: number;
  /** IPv6 addresses that share this many leading bits are one client. Default: 64. */
  ipv6Prefix?: number;
}

// A browser fetches one sound in several ranges, and may ask about one pass several times.
const LOOKUPS_PER_CHALLENGE = 5;
const QUOTA_WINDOW = 600;

const quotaName = ({ name, quota }: Challenge): string => (quota === undefined ? "quota" : `quota-${name}`);

const secondsLeft = (counter: Counter, now: number): number => Math.max(1, Math.ceil((counter.resetAt - now) / 1000));

/** What one network may do. The methods that give a number give the seconds that it must wait, or 0. */
export class NetworkLimits {
  readonly #store: Store;
  readonly #limits: Required<RateLimitOptions>;
  readonly #network: string;

  constructor(store: Store, limits: Required<RateLimitOptions>, network: string) {
    this.#store = store;
    this.#limits = limits;
    this.#network = network;
  }

  get alternativeWait(): number {
    return this.#limits.alternativeWait;
  }

  async takeChallenge(now: number): Promise<number> {
    const waits = await Promise.all([this.lockedOut(now), this.#take("issued", this.#limits.challenges, now)]);
    return Math.max(...waits);
  }

  /** Counts one fetch of a picture or sound, or one question about a token. */
  takeLookup(name: "media" | "status", now: number): Promise<number> {
    return this.#take(name, this.#limits.challenges * LOOKUPS_PER_CHALLENGE, now);
  }

  /** Looks without counting, so that nobody is given a puzzle whose answer would be refused. */
  quotaUsedUp(challenge: Challenge, now: number): Promise<number> {
    return this.#usedUp(quotaName(challenge), challenge.quota ?? this.#limits.alternatives, now);
  }

  takeQuota(challenge: Challenge, now: number): Promise<number> {
    return this.#take(quotaName(challenge), challenge.quota ?? this.#limits.alternatives, now, QUOTA_WINDOW);
  }

  /** Whether so many large bodies were read in vain that the next one is not worth reading. */
  largeBodiesUsedUp(now: number): Promise<number> {
    return this.#usedUp("large-bodies", this.#limits.challenges, now);
  }

  async recordRefusedLargeBody(now: number): Promise<void> {
    await this.#take("large-bodies", this.#limits.challenges, now);
  }

  lockedOut(now: number): Promise<number> {
    return this.#usedUp("locked", 1, now);
  }

  /** Counts a wrong answer. It gives a wait only for one beyond the limit, which must not be told that it was wrong. */
  async recordFailure(now: number): Promise<number> {
    const { failures, lockout } = this.#limits;
    const { count } = await this.#store.increment(this.#key("failed"), lockout * 1000, now);
    if (count >= failures) await this.#store.increment(this.#key("locked"), lockout * 1000, now);
    return count > failures ? lockout : 0;
  }

  /**
   * Runs `judge` unless it could be one wrong answer too many, counting those that are being judged at this moment.
   * `judge` must call `recordFailure` before it returns.
   */
  async withAttempt<Result>(
    now: number,
    judge: () => Promise<Result>,
    refuse: (wait: number) => Result,
  ): Promise<Result> {
    const { failures, lockout } = this.#limits;
    const attempt = await reserveAttempt(this.#store, (name) => this.#key(name), failures, lockout * 1000, now);
    try {
      return attempt.granted ? await judge() : refuse((await this.lockedOut(now)) || lockout);
    } finally {
      await attempt.finish();
    }
  }

  #key(name: string): string {
    return `${name}:${this.#network}`;
  }

  async #usedUp(name: string, limit: number, now: number): Promise<number> {
    const counter = await this.#store.read(this.#key(name), now);
    return counter.count >= limit ? secondsLeft(counter, now) : 0;
  }

  async #take(name: string, limit: number, now: number, window = this.#limits.window): Promise<number> {
    const counter = await this.#store.increment(this.#key(name), window * 1000, now);
    return counter.count > limit ? secondsLeft(counter, now) : 0;
  }
}
