import { SERVER_SHARE } from "../core/deadline.ts";
import type { Claim } from "../core/store.ts";

/** A server's answer to a claim. `late` means that it did nothing. `clock` is its time, in milliseconds. */
export interface TimedClaim {
  outcome: Claim | "late";
  clock: number;
}

/** Sends a claim that the server is to refuse if its own clock is past `notAfter`. */
type Send = (notAfter: number) => Promise<TimedClaim>;

/**
 * A claim can wait in a queue, behind a lock or in a frozen server until after its caller was told `unavailable`.
 * If it ran then, the retry would find the token spent. So each claim carries its deadline on the server's clock.
 * That clock is learnt from the answers, and need not agree with this machine's.
 */
export function timelyClaims(server: string, timeout: number): (send: Send) => Promise<Claim> {
  let offset = Date.now() - performance.now();
  return async (send) => {
    const endsAt = performance.now() + timeout * 1000 * SERVER_SHARE;
    do {
      const { outcome, clock } = await send(endsAt + offset);
      offset = clock - performance.now();
      if (outcome !== "late") return outcome;
      // If there is time left, the offset was wrong, and has now been corrected.
    } while (performance.now() < endsAt);
    throw new Error(`${server} did not reach a claim within ${timeout} s. Check that it is not overloaded`);
  };
}
