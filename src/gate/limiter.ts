import type { OptionChecker } from "../core/options.ts";
import type { Store } from "../core/store.ts";
import { type Networks, networksOf, type RequestClient } from "./client.ts";
import { NetworkLimits, type RateLimitOptions } from "./network-limits.ts";

const DEFAULTS: Required<RateLimitOptions> = {
  challenges: 60,
  window: 60,
  failures: 10,
  lockout: 300,
  alternatives: 10,
  alternativeWait: 3,
  ipv6Prefix: 64,
};

/** Finds the network that a call counts against, and its limits. */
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

  get enabled(): boolean {
    return this.#limits !== undefined;
  }

  /** `sealed` is the network in the call's token, if there is one. */
  networksOf(client: RequestClient | undefined, sealed?: string): Networks {
    return networksOf(client, sealed, (this.#limits ?? DEFAULTS).ipv6Prefix);
  }

  /** Undefined if limits are off or the network is not known. */
  limitsOf(network: string | undefined): NetworkLimits | undefined {
    return this.#limits && network ? new NetworkLimits(this.#store, this.#limits, network) : undefined;
  }

  /** The limits that a call is charged to. */
  chargedLimits(client: RequestClient | undefined, sealed?: string): NetworkLimits | undefined {
    return this.#limits && this.limitsOf(this.networksOf(client, sealed).charged);
  }
}
