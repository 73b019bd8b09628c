import { normalizeAnswer } from "../core/answers.ts";
import { type Fields, noFields, type ParsedBody } from "../core/fields.ts";
import type { Admission, Refusal, Verdict } from "../core/verdict.ts";
import { type Client, satisfies } from "./bindings.ts";
import type { Denial, Engine } from "./engine.ts";
import { DEFAULT_ACTION } from "./policy.ts";
import { type OpenTicket, openTicket, sealTicket, type Ticket } from "./ticket.ts";

const MAX_ANSWER_LENGTH = 1024;

export interface SolveOptions {
  /** As the visitor sent it; any value is safe. */
  token?: unknown;
  /** As the visitor sent it; any value is safe. A pass needs none. */
  answer?: unknown;
  client?: Client;
  /** The language of a refusal's message. */
  locale?: string;
}

export interface VerifyOptions extends SolveOptions {
  /** The action that the token must be for. Default: `default`. */
  action?: string;
  /** All of the form's fields, for kinds such as `hidden()` that have fields of their own. */
  body?: ParsedBody;
}

export interface Pass {
  ok: true;
  /** A single-use token that `verify` accepts without an answer. */
  pass: string;
  /** Seconds. */
  expiresIn: number;
}

const isBlank = (value: unknown): boolean => value == null || (typeof value === "string" && value.trim() === "");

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

/** Spends a token. Gives undefined if it passes. This is the only place where that is decided. */
async function spend(
  engine: Engine,
  opened: OpenTicket,
  request: SolveOptions,
  fields: Fields,
): Promise<Denial | undefined> {
  const { ticket } = opened;
  const now = engine.now();
  if (now >= ticket.expiresAt) return { reason: "expired" };
  if (!satisfies(request.client, ticket.bound)) return { reason: "mismatch" };
  if (opened.isPass) return claim(engine, opened, now);

  const challenge = engine.policy(ticket.action).challenges.get(ticket.kind);
  if (!challenge) return { reason: "mismatch" };
  const answer = readAnswer(challenge.read?.(opened.state, fields) ?? request.answer);
  if (typeof answer !== "string") return answer;
  const age = Math.max(0, now - ticket.issuedAt) / 1000;
  if (ticket.wait && age < ticket.wait) return { reason: "too-fast", retryAfter: Math.ceil(ticket.wait - age) };

  const limits = engine.limiter.for(request.client?.ip);
  const retryAfter = limits && (await limits.lockedOut(now));
  if (retryAfter) return { reason: "rate-limited", retryAfter };

  // Claim before comparing: a wrong guess must cost the token too.
  const denial = await claim(engine, opened, now);
  if (denial) return denial;
  // Counted here and not at issue, so that neither hoarded tokens nor unused ones bend the quota.
  const overQuota = ticket.alternative && (await limits?.takeAlternative(now));
  if (overQuota) return { reason: "rate-limited", retryAfter: overQuota };
  if ((await challenge.judge(opened.state, answer, { age })) === true) return undefined;
  await limits?.recordFailure(now);
  return { reason: "wrong" };
}

/** The steps that `verify` and `solve` share. `action` is undefined for `solve`, which takes the token's word. */
async function decide<Result extends { ok: true }>(
  engine: Engine,
  request: SolveOptions,
  fields: Fields,
  action: string | undefined,
  grant: (ticket: Ticket) => Result | Promise<Result>,
): Promise<Result | Refusal> {
  const stage = action === undefined ? "solve" : "verify";
  const opened = openTicket(engine.sealer, request.token);
  const subject = {
    type: "verdict",
    stage,
    action: action ?? opened?.ticket.action,
    kind: opened?.ticket.kind,
  } as const;
  const refuse = (denial: Denial): Refusal => {
    engine.emit({ ...subject, ok: false, reason: denial.reason });
    return engine.refusal(denial, request.locale);
  };

  if (!opened) return refuse({ reason: isBlank(request.token) ? "missing" : "invalid" });
  // Trading a pass for a pass would make it live for ever.
  if (stage === "solve" ? opened.isPass : opened.ticket.action !== action) return refuse({ reason: "mismatch" });
  try {
    const denial = await spend(engine, opened, request, fields);
    if (denial) return refuse(denial);
    const result = await grant(opened.ticket);
    engine.emit({ ...subject, ok: true });
    return result;
  } catch (error) {
    return refuse(engine.blame(error));
  }
}

function admit({ kind, action, issuedAt, data }: Ticket): Admission {
  return { ok: true, kind, action, issuedAt, ...(data && { data }) };
}

export function verify(engine: Engine, request: VerifyOptions, fields: Fields): Promise<Verdict> {
  return decide(engine, request, fields, request.action ?? DEFAULT_ACTION, admit);
}

export function solve(engine: Engine, request: SolveOptions): Promise<Pass | Refusal> {
  return decide(engine, request, noFields, undefined, async (solved): Promise<Pass> => {
    const { ttl } = engine.policy(solved.action);
    const ticket = { ...solved, stamp: await engine.store.stamp(), expiresAt: engine.now() + ttl * 1000 };
    return { ok: true, pass: sealTicket(engine.sealer, "pass", ticket).token, expiresIn: ttl };
  });
}
