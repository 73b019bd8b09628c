import type { Challenge, Ladder } from "../../index.ts";
import { CATALOGUE, SITE_KINDS, type SiteKind } from "../sites/catalogue.ts";
import { createKind } from "../sites/challenges.ts";

interface DemoKind {
  title: string;
  about: string;
  readonly needsScript: boolean;
  create(): Challenge | Ladder;
}

function demoKind(kind: SiteKind): DemoKind {
  const create = (): Challenge | Ladder => createKind(kind, "normal");
  return {
    ...CATALOGUE[kind],
    create,
    get needsScript() {
      const made = create();
      const offered = "challenges" in made ? made.challenges : [made, ...(made.alternatives ?? [])];
      return offered.every(({ needsScript }) => needsScript);
    },
  };
}

/** The catalogue's kinds at their normal difficulty. The first is the demo's front page. */
export const DEMO_KINDS: Record<string, DemoKind> = Object.fromEntries(
  SITE_KINDS.map((kind) => [kind, demoKind(kind)]),
);
