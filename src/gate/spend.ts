import { normalizeAnswer } from "../core/answers.ts";
import type { Fields } from "../core/fields.ts";
import { type Client, satisfies } from "./bindings.ts";
import type { Denial, Engine } from "./engine.ts";
import { talliesFor } from "./tallies.ts";
import type { OpenTicket } from "./ticket.ts";

const MAX_ANSWER_LENGTH = 1024;

/** What a visitor sent with a token. */
export interface Submission {
  answer: unknown;
  fields: Fields;
  client: Client | undefined;
  /** False while an answer is traded for a pass. */
  final: boolean;
}

/** A refusal has a `reason`. Either kind of outcome may carry a ladder's assessment. */
export type Outcome = Partial<Denial> & { issuedAt?: number };

function readAnswer(answer: unknown): string | Denial {
  if (answer == null) return { reason: "missing" };
  const text = Number.isFinite(answer) ? String(answer) : answer;
  if (typeof text !== "string" || text.length > MAX_ANSWER_LENGTH) return { reason: "invalid" };
  return /[!-~]/.test(text) || normalizeAnswer(text) !== "" ? text : { reason: "missing" };
}

async function claim(engine: Engine, { id, ticket }: OpenTicket, now: number): Promise<Denial | undefined> {
  const outcome = await engine.store.claim(id, { stamp: ticket.stamp, expiresAt: ticket.expiresAt }, now);
  return outcome === "claimed" ? undefined : { reason: outcome === "expired" ? "expired" : "spent" };
}

const ageOf = ({ ticket }: OpenTicket, now: number): number => Math.max(0, now - ticket.issuedAt) / 1000;

async function judge(engine: Engine, opened: OpenTicket, sent: Submission, now: number): Promise<Denial | undefined> {
  const { ticket, state } = opened;
  const challenge = engine.policy(ticket.action).find(ticket.kind);
  if (!challenge) return { reason: "mismatch" };
  const answer = readAnswer(challenge.read?.(state, sent.fields) ?? sent.answer);
  if (typeof answer !== "string") return answer;
  const age = ageOf(opened, now);
  if (ticket.wait && age < ticket.wait) return { reason: "too-fast", retryAfter: Math.ceil(ticket.wait - age) };

  const limits = engine.limiter.for(sent.client?.ip);
  const retryAfter = limits && (await limits.lockedOut(now));
  if (retryAfter) return { reason: "rate-limited", retryAfter };

  // Claim before comparing: a wrong guess must cost the token too.
  const denial = await claim(engine, opened, now);
  if (denial) return denial;
  // Counted here and not at issue, so that neither hoarded tokens nor unused ones bend the quota.
  const overQuota = ticket.alternative && (await limits?.takeQuota(challenge, now));
  if (overQuota) return { reason: "rate-limited", retryAfter: overQuota };
  if ((await challenge.judge(state, answer, { age })) === true) return undefined;
  await limits?.recordFailure(now);
  return { reason: "wrong" };
}

/** Spends a challenge token or a pass. This is the only place that decides whether one of them passes. */
export async function spend(engine: Engine, opened: OpenTicket, sent: Submission): Promise<Outcome> {
  const { ticket } = opened;
  const now = engine.now();
  if (now >= ticket.expiresAt) return { reason: "expired" };
  if (!satisfies(sent.client, ticket.bound)) return { reason: "mismatch" };
  const denial = await (opened.isPass ? claim(engine, opened, now) : judge(engine, opened, sent, now));

  const { ladder } = engine.policy(ticket.action);
  if (!ladder || ticket.note === undefined || (denial && denial.reason !== "wrong")) return denial ?? {};
  const attempt = {
    note: ticket.note,
    correct: !denial,
    isPass: opened.isPass,
    age: ageOf(opened, now),
    final: sent.final,
    fields: sent.fields,
  };
  const { refuse, ...assessment } = await ladder.review(attempt, talliesFor(engine, sent.client?.ip, now));
  return { ...assessment, ...(refuse && { reason: "low-score" }), ...denial };
}
