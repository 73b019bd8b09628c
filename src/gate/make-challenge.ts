import { toBase64 } from "../core/base64.ts";
import type { Challenge, Presentation } from "../core/challenge.ts";
import type { Offer } from "../core/ladder.ts";
import { alternativeLabels, presentationOf } from "../core/presentation.ts";
import { cleanLocale, translatePrompt } from "../locales/index.ts";
import { bindTo } from "./bindings.ts";
import type { Client } from "./client.ts";
import type { Engine } from "./engine.ts";
import type { NetworkLimits } from "./network-limits.ts";
import { termsOf } from "./terms.ts";
import { sealToken, type TokenContent } from "./token.ts";

export interface IssueOptions {
  /** What the challenge is for, such as `login`. Default: `default`. */
  action?: string;
  /** One of the kinds that the action's policy offers. Default: its first. */
  kind?: string;
  locale?: string;
  theme?: "light" | "dark";
  client?: Client;
  /** With false, `image` is the path of the picture instead of a data URI. Default: true. */
  inline?: boolean;
  /** Sealed into the token, and given back in the verdict. */
  data?: Record<string, string>;
  /** Settings for this one challenge, for the kinds that take any. Never fill it from a request. */
  options?: Readonly<Record<string, unknown>>;
}

/** A challenge as the visitor may see it. */
export interface IssuedChallenge {
  token: string;
  kind: string;
  /** Seconds. */
  expiresIn: number;
  prompt: string;
  /** The other kinds that the visitor may ask for. */
  alternatives: string[];
  /** The text of the buttons for those alternatives that bring their own, by kind. */
  alternativeLabels?: Record<string, string>;
  /** How to show it. */
  presentation?: Presentation;
  /** Seconds before an answer counts. */
  wait?: number;
  /** The picture, as a data URI. */
  image?: string;
  /** The path of the sound. */
  audio?: string;
  /** The puzzles for `solveWork`. */
  work?: { algorithm: string; puzzles: number; bits: number; seed: string; memory?: number };
  /** Whatever else the kind shows. */
  [field: string]: unknown;
}

/** A request that has passed the rate limits, with what is open to it. */
export interface AllowedRequest {
  request: IssueOptions;
  action: string;
  offer: Offer;
  stamp: string;
  network: string | undefined;
  limits: NetworkLimits | undefined;
}

/** Makes one challenge. An `alternative` carries the wait and the quota, if the client is known. */
export async function makeChallenge(
  engine: Engine,
  { request, action, offer, stamp, network, limits }: AllowedRequest,
  challenge: Challenge,
  alternative: boolean,
): Promise<IssuedChallenge> {
  const policy = engine.policy(action);
  const kind = challenge.name;
  const locale = cleanLocale(request.locale);
  const theme = request.theme === "dark" ? "dark" : "light";
  const draft = await challenge.create({ random: engine.random, action, locale, theme, options: request.options });
  const annotation = offer.annotate?.(challenge, engine.random);

  const issuedAt = engine.now();
  const expiresIn = policy.lifeOf(challenge);
  const alternativeWait = limits && alternative ? Math.min(limits.alternativeWait, expiresIn / 2) : 0;
  const wait = Math.max(challenge.wait ?? 0, alternativeWait) || undefined;
  const content: TokenContent = {
    kind,
    action,
    stamp,
    issuedAt,
    expiresAt: issuedAt + expiresIn * 1000,
    data: request.data,
    bound: bindTo(request.client, policy.bind),
    wait,
    alternative: (network !== undefined && alternative) || undefined,
    note: annotation?.note,
    network,
    terms: termsOf(policy, kind),
    unverified: draft.unverified,
  };
  const { token, random } = sealToken(engine.sealer, "challenge", content, draft.state);

  const prompt = locale === "en" ? draft.prompt : await translatePrompt(draft.prompt, locale);
  const alternatives = offer.challenges.filter(({ name }) => name !== kind).map(({ name }) => name);
  const own = { token, kind, expiresIn, prompt, alternatives, presentation: presentationOf(challenge) };
  // Several times faster than spreading into a literal.
  const issued: IssuedChallenge = Object.assign({}, draft.show, annotation?.show, own);
  if (wait) issued.wait = wait;
  const labels = alternativeLabels(offer.challenges, challenge, locale);
  if (labels) issued.alternativeLabels = await labels;
  if (challenge.image && request.inline !== false) {
    const { type, bytes } = await challenge.image(draft.state, { random: random() });
    issued.image = `data:${type};base64,${toBase64(bytes)}`;
  } else if (challenge.image || challenge.audio) {
    issued[challenge.image ? "image" : "audio"] = engine.mediaPath(token);
  }
  engine.emit({ type: "challenge", action, kind });
  return issued;
}
