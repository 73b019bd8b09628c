import type { Claim } from "../core/store.ts";
import type { Engine } from "./engine.ts";
import type { OpenedToken } from "./token.ts";

// A store may lose a counter, but never a claim. So each try of a token is an id of its own, which one caller gets.
const claimNumber = ({ store }: Engine, { id, content }: OpenedToken, number: number, now: number): Promise<Claim> =>
  store.claim(`${id}:${number}`, { stamp: content.stamp, expiresAt: content.expiresAt }, now);

/** Takes the first of a token's tries that is still free. Gives `spent` if none is. */
export async function claimTry(engine: Engine, opened: OpenedToken, tries: number, now: number): Promise<Claim> {
  for (let number = 1; number <= tries; number++) {
    const result = await claimNumber(engine, opened, number, now);
    if (result !== "spent") return result;
  }
  return "spent";
}

/** Takes the tries that a right answer left over, so that any later answer is `spent` and is not judged. */
export async function claimRemainingTries(
  engine: Engine,
  opened: OpenedToken,
  tries: number,
  now: number,
): Promise<void> {
  await Promise.all(Array.from({ length: tries - 1 }, (_, index) => claimNumber(engine, opened, index + 2, now)));
}
