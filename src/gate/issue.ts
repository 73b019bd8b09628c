import { toBase64 } from "../core/base64.ts";
import { RefusalError } from "../core/verdict.ts";
import { bindTo, type Client } from "./bindings.ts";
import type { Denial, Engine } from "./engine.ts";
import { cleanLocale } from "./messages.ts";
import { DEFAULT_ACTION, isActionName } from "./policy.ts";
import { StoreError } from "./scoped-store.ts";
import { sealTicket, type Ticket } from "./ticket.ts";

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
  /** Seconds before an answer counts. */
  wait?: number;
  /** The picture, as a data URI. */
  image?: string;
  /** The path of the sound. */
  audio?: string;
  /** Whatever else the kind shows. */
  [field: string]: unknown;
}

async function attempt(engine: Engine, action: string, request: IssueOptions): Promise<IssuedChallenge | Denial> {
  if (!isActionName(action)) return { reason: "invalid" };
  const policy = engine.policy(action);
  const kinds = [...policy.challenges.keys()];
  const kind = request.kind ?? kinds[0];
  const challenge = policy.challenges.get(kind);
  if (!challenge) return { reason: "mismatch" };

  const limits = engine.limiter.for(request.client?.ip);
  const alternative = (limits && kind !== kinds[0]) || undefined;
  const retryAfter =
    limits &&
    ((await limits.takeChallenge(engine.now())) || (alternative && (await limits.alternativesUsedUp(engine.now()))));
  if (retryAfter) return { reason: "rate-limited", retryAfter };

  const stamp = await engine.store.stamp();
  const { state, prompt, show } = await challenge.create({
    random: engine.random,
    action,
    locale: cleanLocale(request.locale),
    theme: request.theme === "dark" ? "dark" : "light",
    options: request.options,
  });
  const issuedAt = engine.now();
  const expiresIn = policy.lifeOf(challenge);
  const toll = limits && alternative ? Math.min(limits.alternativeWait, expiresIn / 2) : 0;
  const wait = Math.max(challenge.wait ?? 0, toll) || undefined;
  const bound = bindTo(request.client, policy.bind);
  const expiresAt = issuedAt + expiresIn * 1000;
  const ticket: Ticket = { kind, action, stamp, issuedAt, expiresAt, data: request.data, bound, wait, alternative };
  const { token, random } = sealTicket(engine.sealer, "challenge", ticket, state);

  const alternatives = kinds.filter((other) => other !== kind);
  const issued: IssuedChallenge = { ...show, token, kind, expiresIn, prompt, alternatives };
  if (wait) issued.wait = wait;
  if (challenge.image && request.inline !== false) {
    const { type, bytes } = await challenge.image(state, { random: random() });
    issued.image = `data:${type};base64,${toBase64(bytes)}`;
  } else if (challenge.image || challenge.audio) {
    issued[challenge.image ? "image" : "audio"] = `${engine.basePath}/media/${token}`;
  }
  engine.emit({ type: "challenge", action, kind });
  return issued;
}

/** Makes a challenge, or throws a RefusalError. An error in the challenge's own code is passed on as it is. */
export async function issue(engine: Engine, request: IssueOptions = {}): Promise<IssuedChallenge> {
  const action = request.action ?? DEFAULT_ACTION;
  let denial: Denial;
  let failure: ErrorOptions | undefined;
  try {
    const result = await attempt(engine, action, request);
    if ("token" in result) return result;
    denial = result;
  } catch (cause) {
    if (!(cause instanceof StoreError)) throw cause;
    denial = engine.blame(cause);
    failure = { cause };
  }
  const { reason } = denial;
  engine.emit({
    type: "verdict",
    stage: "issue",
    ok: false,
    reason,
    action: reason === "invalid" ? undefined : action,
  });
  throw new RefusalError(engine.refusal(denial, request.locale), failure);
}
