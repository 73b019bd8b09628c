import type { ActionOptions } from "../../gate/policy.ts";
import * as library from "../../index.ts";
import { CATALOGUE, type SiteKind } from "./catalogue.ts";
import type { SiteSettings } from "./settings.ts";

const STEPS = { easy: -1, normal: 0, hard: 1 };

/** Makes one of the catalogue's kinds. */
export function createKind(
  kind: SiteKind,
  difficulty: library.Difficulty,
  autoOptions: library.AutoOptions = {},
): library.Challenge | library.Ladder {
  return CATALOGUE[kind].create(library, { difficulty, step: STEPS[difficulty], autoOptions });
}

/** The policy that a site's settings describe. */
export function challengeFor(
  { mode, challenge, difficulty, underAttack }: SiteSettings,
  asn?: library.AutoOptions["asn"],
): ActionOptions["challenge"] {
  // Pages still expect a token from a site that is switched off.
  return mode === "off"
    ? library.work({ puzzles: 1, bits: 1 })
    : createKind(challenge, difficulty, { asn, underAttack: underAttack === "yes" });
}
