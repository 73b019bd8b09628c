import { type Fields, fieldsOf, type ParsedBody } from "../core/fields.ts";
import type { Admission, Refusal, Verdict } from "../core/verdict.ts";
import type { Client } from "./bindings.ts";
import type { Denial, Engine } from "./engine.ts";
import { DEFAULT_ACTION } from "./policy.ts";
import { type Outcome, spend } from "./spend.ts";
import { openTicket, sealTicket, type Ticket } from "./ticket.ts";

export interface SolveOptions {
  /** As the visitor sent it; any value is safe. */
  token?: unknown;
  /** As the visitor sent it; any value is safe. A pass needs none. */
  answer?: unknown;
  client?: Client;
  /** The language of a refusal's message. */
  locale?: string;
  /** All of the form's fields, for kinds such as `hidden()` that have fields of their own. */
  body?: ParsedBody;
}

export interface VerifyOptions extends SolveOptions {
  /** The action that the token must be for. Default: `default`. */
  action?: string;
}

export interface Pass {
  ok: true;
  /** A single-use token that `verify` accepts without an answer. */
  pass: string;
  /** Seconds. */
  expiresIn: number;
}

const isBlank = (value: unknown): boolean => value == null || (typeof value === "string" && value.trim() === "");

/** The steps that `verify` and `solve` share. `action` is undefined for `solve`, which takes the token's word. */
async function decide<Result extends { ok: true }>(
  engine: Engine,
  { token, answer, client, locale }: SolveOptions,
  fields: Fields,
  action: string | undefined,
  grant: (ticket: Ticket, outcome: Outcome) => Result | Promise<Result>,
): Promise<Result | Refusal> {
  const final = action !== undefined;
  const opened = openTicket(engine.sealer, token);
  const report = ({ reason, score, signals }: Outcome): void => {
    const stage = final ? "verify" : "solve";
    const subject = { action: action ?? opened?.ticket.action, kind: opened?.ticket.kind };
    engine.emit({ type: "verdict", stage, ok: !reason, reason, ...subject, score, signals });
  };
  const refuse = (denial: Denial): Promise<Refusal> => {
    report(denial);
    return engine.refusal(denial, locale);
  };

  if (!opened) return refuse({ reason: isBlank(token) ? "missing" : "invalid" });
  // Trading a pass for a pass would make it live for ever.
  if (final ? opened.ticket.action !== action : opened.isPass) return refuse({ reason: "mismatch" });
  try {
    const outcome = await spend(engine, opened, { answer, fields, client, final });
    if (outcome.reason) return refuse({ ...outcome, reason: outcome.reason });
    const result = await grant(opened.ticket, outcome);
    report(outcome);
    return result;
  } catch (error) {
    return refuse(engine.blame(error));
  }
}

function admit({ kind, action, issuedAt, data }: Ticket, { score, signals }: Outcome): Admission {
  return { ok: true, kind, action, issuedAt, ...(data && { data }), ...(signals && { score, signals }) };
}

export function verify(engine: Engine, request: VerifyOptions, fields = fieldsOf(request.body)): Promise<Verdict> {
  return decide(engine, request, fields, request.action ?? DEFAULT_ACTION, admit);
}

export function solve(engine: Engine, request: SolveOptions, fields = fieldsOf(request.body)): Promise<Pass | Refusal> {
  return decide(engine, request, fields, undefined, async (solved): Promise<Pass> => {
    const { ttl } = engine.policy(solved.action);
    const ticket = { ...solved, stamp: await engine.store.stamp(), expiresAt: engine.now() + ttl * 1000 };
    return { ok: true, pass: sealTicket(engine.sealer, "pass", ticket).token, expiresIn: ttl };
  });
}
