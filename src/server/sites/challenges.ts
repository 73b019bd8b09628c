import type { ActionOptions } from "../../gate/policy.ts";
import { audio, auto, hidden, icons, image, math, question, work } from "../../index.ts";
import type { SiteSettings } from "./settings.ts";

/** The policy that a site's settings describe. */
export function challengeFor({ mode, challenge, difficulty }: SiteSettings): ActionOptions["challenge"] {
  // Pages still expect a token from a site that is switched off.
  if (mode === "off") return work({ puzzles: 1, bits: 1 });
  const step = { easy: -1, normal: 0, hard: 1 }[difficulty];
  const kinds = {
    // Score-style scripts fetch their token as the form is sent, so its speed says nothing.
    auto: () => auto({ minBits: 17 + step, minTime: 0, puzzles: [image({ difficulty }), audio(), question()] }),
    work: () => work({ bits: 18 + 2 * step }),
    image: () => image({ difficulty }),
    math: () => math({ difficulty }),
    icons: () => icons({ rounds: step > 0 ? 3 : 2 }),
    audio: () => audio({ background: 0.5 + 0.3 * step }),
    question: () => question(),
    hidden: () => hidden({ minTime: step > 0 ? 3 : 0 }),
  };
  return kinds[challenge]();
}
