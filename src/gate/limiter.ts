import { networkOf } from "../core/address.ts";
import type { Challenge } from "../core/challenge.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Counter, Store } from "../core/store.ts";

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

const DEFAULTS: Required<RateLimitOptions> = {
  challenges: 60,
  window: 60,
  failures: 10,
  lockout: 300,
  alternatives: 10,
  alternativeWait: 3,
  ipv6Prefix: 64,
};

// A browser fetches one sound in several ranges.
const MEDIA_PER_CHALLENGE = 5;
const QUOTA_WINDOW = 600;

const quotaName = ({ name, quota }: Challenge): string => (quota === undefined ? "quota" : `quota-${name}`);

const secondsLeft = (counter: Counter, now: number): number => Math.max(1, Math.ceil((counter.resetAt - now) / 1000));

/** Per-client limits. The methods that give a number give the seconds that the client must wait, or 0. */
export class Limiter {
  readonly #store: Store;
  readonly #limits: Required<RateLimitOptions> | undefined;

  constructor(store: Store, options: RateLimitOptions | boolean, check: OptionChecker) {
    this.#store = store;
    if (options === false) return;
    const given = options === true ? {} : options;
    check.keys(given, Object.keys(DEFAULTS), "rateLimit");
    const limits = { ...DEFAULTS };
    for (const key of Object.keys(DEFAULTS) as (keyof RateLimitOptions)[]) {
      const [min, max] = [key === "alternativeWait" ? 0 : 1, key === "ipv6Prefix" ? 128 : 1e9];
      limits[key] = check.integer(`rateLimit.${key}`, given[key] ?? DEFAULTS[key], min, max);
    }
    this.#limits = limits;
  }

  /** The name under which a client is counted; undefined if its address is not known. */
  networkOf(ip: string | undefined): string | undefined {
    return typeof ip === "string" && ip !== "" ? networkOf(ip, (this.#limits ?? DEFAULTS).ipv6Prefix) : undefined;
  }

  /** The limits on one client; undefined if limits are off or the address is not known. */
  for(ip: string | undefined): ClientLimits | undefined {
    const network = this.#limits && this.networkOf(ip);
    return this.#limits && network ? new ClientLimits(this.#store, this.#limits, network) : undefined;
  }
}

export class ClientLimits {
  readonly #store: Store;
  readonly #limits: Required<RateLimitOptions>;
  readonly #network: string;

  constructor(store: Store, limits: Required<RateLimitOptions>, network: string) {
    this.#store = store;
    this.#limits = limits;
    this.#network = network;
  }

  async takeChallenge(now: number): Promise<number> {
    const waits = await Promise.all([this.lockedOut(now), this.#take("issued", this.#limits.challenges, now)]);
    return Math.max(...waits);
  }

  takeMedia(now: number): Promise<number> {
    return this.#take("media", this.#limits.challenges * MEDIA_PER_CHALLENGE, now);
  }

  get alternativeWait(): number {
    return this.#limits.alternativeWait;
  }

  /** Looks without counting, so that nobody is given a puzzle whose answer would be refused. */
  async quotaUsedUp(challenge: Challenge, now: number): Promise<number> {
    const counter = await this.#store.read(`${quotaName(challenge)}:${this.#network}`, now);
    return counter.count >= (challenge.quota ?? this.#limits.alternatives) ? secondsLeft(counter, now) : 0;
  }

  takeQuota(challenge: Challenge, now: number): Promise<number> {
    return this.#take(quotaName(challenge), challenge.quota ?? this.#limits.alternatives, now, QUOTA_WINDOW);
  }

  async lockedOut(now: number): Promise<number> {
    const lock = await this.#store.read(`locked:${this.#network}`, now);
    return lock.count > 0 ? secondsLeft(lock, now) : 0;
  }

  async recordFailure(now: number): Promise<void> {
    const lockout = this.#limits.lockout * 1000;
    const { count } = await this.#store.increment(`failed:${this.#network}`, lockout, now);
    if (count >= this.#limits.failures) await this.#store.increment(`locked:${this.#network}`, lockout, now);
  }

  async #take(name: string, limit: number, now: number, window = this.#limits.window): Promise<number> {
    const counter = await this.#store.increment(`${name}:${this.#network}`, window * 1000, now);
    return counter.count > limit ? secondsLeft(counter, now) : 0;
  }
}
