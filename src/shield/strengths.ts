import { work } from "../challenges/work.ts";
import type { Challenge } from "../core/challenge.ts";
import type { Ladder, Offer } from "../core/ladder.ts";
import type { Policy } from "../gate/policy.ts";
import type { Strength } from "./types.ts";

/** From the weakest. A pass of one strength is good for those before it. */
export const STRENGTHS: readonly Strength[] = ["light", "medium", "hard"];

/** A token and its pass name their action, so they carry the strength for which they were issued. */
export const actionOf = (strength: Strength): string => (strength === "light" ? "shield" : `shield:${strength}`);

export const strengthOf = (action: string | undefined): Strength | undefined =>
  STRENGTHS.find((strength) => actionOf(strength) === action);

export const isAtLeast = (held: Strength, needed: Strength): boolean =>
  STRENGTHS.indexOf(held) >= STRENGTHS.indexOf(needed);

/**
 * A policy that gives `floor`, or the base policy's own work where that costs more, so that a stronger pass is never
 * the cheaper one. It has no alternatives, since a program would choose those.
 */
function withFloor(base: Policy, floor: Challenge): Policy {
  const isHarder = ({ name, presentation, strength = 0 }: Challenge): boolean =>
    name === floor.name && presentation?.view === "work" && strength > (floor.strength ?? 0);
  const ladder: Ladder = {
    challenges: [floor],
    async offer(tallies) {
      const offer: Offer = (await base.ladder?.offer(tallies)) ?? base;
      const [first] = offer.challenges;
      const annotate = offer.annotate?.bind(offer, first);
      return { challenges: [isHarder(first) ? first : floor], annotate: annotate && ((_, random) => annotate(random)) };
    },
    // Only a token with a note is reviewed, and only the base's ladder writes one.
    review: (attempt, tallies) => (base.ladder as Ladder).review(attempt, tallies),
  };
  return { ...base, challenges: [floor], ladder, find: (kind) => (kind === floor.name ? floor : undefined) };
}

/** The policies of the stronger challenges by action, built on that of the light one. */
export function strongerPolicies(light: Policy): Map<string, Policy> {
  return new Map([
    [actionOf("medium"), withFloor(light, work({ bits: 20 }))],
    [actionOf("hard"), withFloor(light, work({ algorithm: "argon2id" }))],
  ]);
}
