import type { Awaitable, Challenge } from "../../core/challenge.ts";

/** Options of {@link auto}. */
export interface AutoOptions {
  /** The lightest work is 32 × 2^minBits hashes. Default: 17. */
  minBits?: number;
  /** The heaviest SHA-256 work. Default: 20, or `minBits` if that is more. Memory-hard work scales with the two. */
  maxBits?: number;
  /** The top rung: the first is shown and the rest are alternatives. Default: `[image(), audio(), question()]`. */
  puzzles?: readonly Challenge[];
  /** Challenges that a client gets in ten minutes before its work grows. Default: 20. */
  rate?: number;
  /** The site's budget of cheap passes per minute. Default: learnt from its traffic, and at least 12. */
  traffic?: number;
  /** A form that arrives within this many seconds of its challenge counts as quick. Default: 1. */
  minTime?: number;
  /** Seconds that the kind `wait`, which has no test, takes. Default: 20. */
  wait?: number;
  /** Passes by that kind per client in ten minutes. Default: 5. */
  waitQuota?: number;
  /** Addresses and CIDR ranges that always get the lightest work, outside the budget. */
  trusted?: readonly string[];
  /** Addresses and CIDR ranges that are always shown memory-hard work. */
  costly?: readonly string[];
  /** Finds an address's autonomous system, which then counts as one network. `loadAsn` in `postern/node` makes one. */
  asn?: (ip: string) => Awaitable<number | undefined>;
  /** While it is true, everybody but the trusted gets memory-hard work. A function is asked on each call. */
  underAttack?: boolean | (() => Awaitable<boolean>);
}
