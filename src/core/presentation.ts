import type { Challenge, Presentation } from "./challenge.ts";

/** How a kind is shown. */
export const presentationOf = (challenge: Challenge): Presentation => challenge.presentation ?? {};
