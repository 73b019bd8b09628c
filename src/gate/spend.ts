import { normalizeAnswer } from "../core/answers.ts";
import type { Challenge } from "../core/challenge.ts";
import type { Fields } from "../core/fields.ts";
import type { Claim } from "../core/store.ts";
import type { RequestClient } from "./client.ts";
import { type BareRefusal, type BareVerdict, type Engine, rateLimited } from "./engine.ts";
import { noteSpent } from "./status.ts";
import { talliesFor } from "./tallies.ts";
import type { OpenedToken } from "./token.ts";
import { claimRemainingTries, claimTry } from "./tries.ts";
import { refuseIfInvalid } from "./validity.ts";

const MAX_ANSWER_LENGTH = 1024;

/** What a visitor sent with a token. */
export interface Submission {
  answer: unknown;
  fields: Fields;
  client: RequestClient | undefined;
  /** False while an answer is traded for a pass. */
  final: boolean;
}

function readAnswer(answer: unknown): string | BareRefusal {
  if (answer == null) return { reason: "missing" };
  const text = Number.isFinite(answer) ? String(answer) : answer;
  if (typeof text !== "string" || text.length > MAX_ANSWER_LENGTH) return { reason: "invalid" };
  return /[!-~]/.test(text) || normalizeAnswer(text) !== "" ? text : { reason: "missing" };
}

const refusalFor = (result: Claim): BareRefusal | undefined =>
  result === "claimed" ? undefined : { reason: result === "expired" ? "expired" : "spent" };

async function claim(engine: Engine, opened: OpenedToken, now: number): Promise<BareRefusal | undefined> {
  const { id, content } = opened;
  const result = await engine.store.claim(id, { stamp: content.stamp, expiresAt: content.expiresAt }, now);
  if (result !== "claimed") return refusalFor(result);
  // The widget asks only about what it puts into a form, and the verdict must not wait for this or depend on it.
  const inForm = opened.isPass || engine.policy(content.action).find(content.kind)?.read;
  if (!engine.store.status && inForm) noteSpent(engine, opened, now).catch(engine.reportFailure);
  return undefined;
}

/** Spends a token that has several tries. Of right answers that arrive together, only one gets it. */
async function claimAfterTries(
  engine: Engine,
  opened: OpenedToken,
  tries: number,
  now: number,
): Promise<BareRefusal | undefined> {
  const refusal = await claim(engine, opened, now);
  // The token is spent either way, so a failure here must not cost the visitor the verdict.
  if (!refusal) await claimRemainingTries(engine, opened, tries, now).catch(engine.reportFailure);
  return refusal;
}

const ageOf = ({ content }: OpenedToken, now: number): number => Math.max(0, now - content.issuedAt) / 1000;

async function judge(
  engine: Engine,
  opened: OpenedToken,
  sent: Submission,
  now: number,
): Promise<BareRefusal | undefined> {
  const { content, state } = opened;
  // refuseIfInvalid has seen to it that the policy has this kind.
  const challenge = engine.policy(content.action).find(content.kind) as Challenge;
  const answer = content.unverified ? "" : readAnswer(challenge.read?.(state, sent.fields) ?? sent.answer);
  if (typeof answer !== "string") return answer;
  const age = ageOf(opened, now);
  if (content.wait && age < content.wait) return { reason: "too-fast", retryAfter: Math.ceil(content.wait - age) };

  const limits = engine.limiter.chargedLimits(sent.client, content.network);
  const lockedFor = limits && (await limits.lockedOut(now));
  if (lockedFor) return rateLimited(lockedFor);

  // Claim before comparing: a wrong guess must cost the token too, or one of its tries.
  const { tries = 1 } = challenge;
  const refusal = tries > 1 ? refusalFor(await claimTry(engine, opened, tries, now)) : await claim(engine, opened, now);
  if (refusal) return refusal;
  // Counted here and not at issue, so that neither hoarded tokens nor unused ones bend the quota.
  const overQuota = content.alternative && (await limits?.takeQuota(challenge, now));
  if (overQuota) return rateLimited(overQuota);

  const compare = async (): Promise<BareRefusal | undefined> => {
    if (content.unverified || (await challenge.judge(state, answer, { age })) === true) {
      return tries > 1 ? claimAfterTries(engine, opened, tries, now) : undefined;
    }
    const overLimit = await limits?.recordFailure(now);
    return overLimit ? rateLimited(overLimit) : { reason: "wrong" };
  };
  // A kind that a script answers has nothing to guess, so the usual path is spared the reservation's store calls.
  return limits && !challenge.presentation?.background ? limits.withAttempt(now, compare, rateLimited) : compare();
}

/** Spends a challenge token or a pass. This is the only place that decides whether one of them passes. */
export async function spend(engine: Engine, opened: OpenedToken, sent: Submission): Promise<BareVerdict> {
  const { content } = opened;
  const now = engine.now();
  const refusal =
    refuseIfInvalid(engine, opened, sent.client, now) ??
    (await (opened.isPass ? claim(engine, opened, now) : judge(engine, opened, sent, now)));

  const { ladder } = engine.policy(content.action);
  if (!ladder || content.note === undefined || (refusal && refusal.reason !== "wrong")) return refusal ?? {};
  const attempt = {
    note: content.note,
    correct: !refusal,
    isPass: opened.isPass,
    age: ageOf(opened, now),
    final: sent.final,
    fields: sent.fields,
  };
  const tallies = talliesFor(engine, engine.limiter.networksOf(sent.client, content.network), now);
  const { score, signals, refuse, outdated } = await ladder.review(attempt, tallies);
  return { score, signals, reason: refusal?.reason ?? (refuse ? "low-score" : outdated ? "expired" : undefined) };
}
