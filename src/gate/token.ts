import type { Random } from "../core/random.ts";
import type { Bindings } from "./bindings.ts";
import type { Sealer } from "./sealer.ts";
import type { Terms } from "./terms.ts";

/** What a challenge token or a pass says about itself. A stored format: add optional fields, never change one. */
export interface TokenContent {
  kind: string;
  action: string;
  stamp: string;
  issuedAt: number;
  expiresAt: number;
  data?: Record<string, string>;
  bound?: Bindings;
  /** Seconds after `issuedAt` before which no answer counts. */
  wait?: number;
  /** Set if the visitor chose this kind over the one that was shown, so that it counts against a quota. */
  alternative?: true;
  /** What a ladder wants to know again when the token is spent. */
  note?: unknown;
  /** How many passes have gone before this one. */
  renewals?: number;
  /** A provider's score, kept for a renewed pass. */
  score?: number;
  /** The network that it was issued to, where its quotas and failures are counted. */
  network?: string;
  terms?: Terms;
  /** Set if its kind failed open, so that nothing was asked. */
  unverified?: true;
}

export interface OpenedToken {
  id: string;
  isPass: boolean;
  content: TokenContent;
  state: unknown;
  random(): Random;
}

type RequiredField = "kind" | "action" | "stamp" | "issuedAt" | "expiresAt";

const PADDING = 32;

const byteLength = (text: string): number =>
  /^[ -~]*$/.test(text) ? text.length : new TextEncoder().encode(text).length;

export function sealToken(
  sealer: Sealer,
  purpose: "challenge" | "pass",
  content: TokenContent,
  state: unknown = null,
): ReturnType<Sealer["seal"]> {
  const { kind, action, stamp, issuedAt, expiresAt, data, bound, wait, alternative, note, renewals, score } = content;
  const { network, terms, unverified } = content;
  // Spelt out, because a rest pattern here costs as much as the encryption. The type keeps the list complete.
  const optional: Record<Exclude<keyof TokenContent, RequiredField>, unknown> = {
    data,
    bound,
    wait,
    alternative,
    note,
    renewals,
    score,
    network,
    terms,
    unverified,
  };
  const json = JSON.stringify(state);
  // The state is padded by itself, so that no choice of action can make the token's length tell the answer's.
  const padding = " ".repeat(PADDING - (byteLength(json) % PADDING));
  const head = JSON.stringify([kind, action, stamp, issuedAt, expiresAt - issuedAt, optional]);
  return sealer.seal(purpose, `[${head},${json}${padding}]`);
}

export function openToken(sealer: Sealer, token: unknown): OpenedToken | undefined {
  const opened = sealer.open(token);
  if (opened?.purpose !== "challenge" && opened?.purpose !== "pass") return undefined;
  const [[kind, action, stamp, issuedAt, life, optional], state] = JSON.parse(opened.text);
  // Added to the parsed object, because spreading that into a new one is several times slower.
  const content: TokenContent = optional;
  content.kind = kind;
  content.action = action;
  content.stamp = stamp;
  content.issuedAt = issuedAt;
  content.expiresAt = issuedAt + life;
  return { id: opened.id, isPass: opened.purpose === "pass", content, state, random: opened.random };
}
