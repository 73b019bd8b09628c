import type { Challenge } from "../core/challenge.ts";
import { TRAITS } from "./bindings.ts";
import type { Policy } from "./policy.ts";

/**
 * What a policy asked of one kind when a token was issued. Part of the token format, and short for that reason.
 * `flags` has one bit for each trait that was bound, and the next bit set if the kind was only an alternative.
 */
export type Terms = [strength: number, wait: number, flags: number, ttl: number];

/** The terms that a policy sets now for `kind`; undefined if it does not offer that kind. */
export function termsOf(policy: Policy, kind: string): Terms | undefined {
  const { provider, challenges, bind, ttl } = policy;
  const flags = TRAITS.reduce((bits, trait, index) => (bind[trait] ? bits | (1 << index) : bits), 0);
  if (provider?.name === kind) return [provider.threshold ?? 0, 0, flags, ttl];
  const challenge: Challenge | undefined = policy.find(kind);
  if (!challenge) return undefined;
  const alternative = challenge === challenges[0] ? 0 : 1 << TRAITS.length;
  return [challenge.strength ?? 0, challenge.wait ?? 0, flags | alternative, ttl];
}

/**
 * Whether the policy has come to ask for more than a token's `sealed` terms, or no longer offers its kind. A token of
 * the first release has no terms, and is taken as it is.
 */
export function isOutdated(policy: Policy, kind: string, sealed: Terms | undefined): boolean {
  if (!sealed) return false;
  const current = termsOf(policy, kind);
  return !current || current[0] > sealed[0] || current[1] > sealed[1] || (current[2] & ~sealed[2]) !== 0;
}

/** The seconds by which the policy's `ttl` has been cut since a token was issued. */
export const ttlCut = (policy: Policy, sealed: Terms | undefined): number =>
  Math.max(0, (sealed?.[3] ?? 0) - policy.ttl);
