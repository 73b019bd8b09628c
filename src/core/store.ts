/** What a store needs to know about a token in order to spend it. Times are milliseconds on the gate's clock. */
export interface Lifetime {
  /** What `stamp()` gave when the token was issued. */
  stamp: string;
  /** The id need not be kept past this time. */
  expiresAt: number;
}

/** `expired` means that the token lies behind the horizon: the store can no longer tell whether it was spent. */
export type Claim = "claimed" | "spent" | "expired";

/** What `claim` would find: `unspent` where it would give `claimed`. */
export type ClaimStatus = "unspent" | "spent" | "expired";

export interface Counter {
  count: number;
  /** When the count returns to zero. */
  resetAt: number;
}

/**
 * Remembers which tokens are spent, and counts requests. Every process that verifies tokens must share one.
 * A method that cannot do its job rejects within a deadline; the gate then answers `unavailable`.
 */
export interface Store {
  /**
   * A short mark of the store's present memory, sealed into each new token. By it `claim` knows the tokens that
   * were issued before the store forgot something, without comparing the clocks of different machines.
   */
  stamp(): Promise<string>;
  /** Gives `claimed` to at most one caller per id, however many race and whatever the store has forgotten. */
  claim(id: string, lifetime: Lifetime, now: number): Promise<Claim>;
  /**
   * Looks at an id without claiming it. The widget asks this about its pass. For a store without the method, the gate
   * keeps a counter for each spent pass instead, at the cost of one more write.
   */
  status?(id: string, lifetime: Lifetime, now: number): Promise<ClaimStatus>;
  /** Adds one, atomically. A counter that is absent or past its `resetAt` starts anew and lasts `window` ms. */
  increment(key: string, window: number, now: number): Promise<Counter>;
  /** Reads a counter without creating it. One that is absent or past its `resetAt` has the count 0. */
  read(key: string, now: number): Promise<Counter>;
}
