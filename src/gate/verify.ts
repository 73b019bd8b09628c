import { isProduction } from "../core/environment.ts";
import { type Fields, fieldsOf, type ParsedBody } from "../core/fields.ts";
import type { Admission, Pass, Refusal, Verdict } from "../core/verdict.ts";
import { bindTo, type Client } from "./bindings.ts";
import type { Engine } from "./engine.ts";
import { askProvider } from "./hosted.ts";
import { type Earned, makePass, withRenewal } from "./passes.ts";
import { DEFAULT_ACTION } from "./policy.ts";
import { type Outcome, type Submission, spend } from "./spend.ts";
import { openTicket } from "./ticket.ts";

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

const present = (value: unknown): unknown =>
  value === null || (typeof value === "string" && value.trim() === "") ? undefined : value;

/** An outcome with what it is about. `earned` is absent where no token could be read. */
interface Finding {
  outcome: Outcome;
  earned?: Earned;
}

/** `action` is undefined for `solve`, which takes the token's word. */
async function examine(
  engine: Engine,
  token: unknown,
  sent: Submission,
  action: string | undefined,
  open: typeof openTicket,
): Promise<Finding> {
  const hosted = (kind: string, forAction: string, outcome: Outcome): Finding => {
    const issuedAt = outcome.issuedAt ?? engine.now();
    const bound = bindTo(sent.client, engine.policy(forAction).bind);
    return { outcome, earned: { kind, action: forAction, issuedAt, bound, score: outcome.score } };
  };
  const faked = action !== undefined && engine.fake && !isProduction() && engine.fake(action, sent.fields);
  if (faked) return hosted("fake", action, faked);

  const opened = open(engine.sealer, token);
  if (opened) {
    const { ticket } = opened;
    // Trading a pass for a pass would make it live for ever.
    const misplaced = action === undefined ? opened.isPass : ticket.action !== action;
    const outcome: Outcome = misplaced ? { reason: "mismatch" } : await spend(engine, opened, sent);
    return { outcome: { score: ticket.score, ...outcome }, earned: ticket };
  }
  const provider = action === undefined ? undefined : engine.policy(action).provider;
  if (!provider || action === undefined)
    return { outcome: { reason: present(token) === undefined ? "missing" : "invalid" } };
  const vendorToken = present(token) ?? present(sent.fields(provider.field));
  return hosted(provider.name, action, await askProvider(engine, provider, action, vendorToken, sent));
}

/** The steps that `verify` and `solve` share. */
async function decide<Result extends { ok: true }>(
  engine: Engine,
  { token, answer, client, locale }: SolveOptions,
  fields: Fields,
  action: string | undefined,
  grant: (earned: Earned, outcome: Outcome) => Result | Promise<Result>,
  open = openTicket,
): Promise<Result | Refusal> {
  const final = action !== undefined;
  let finding: Finding;
  let result: Result | undefined;
  try {
    finding = await examine(engine, token, { answer, fields, client, final }, action, open);
    if (finding.earned && !finding.outcome.reason) result = await grant(finding.earned, finding.outcome);
  } catch (error) {
    finding = { outcome: engine.blame(error) };
  }

  const { earned, outcome } = finding;
  const { reason, retryAfter, score, signals, vendor } = outcome;
  const subject = { action: action ?? earned?.action, kind: earned?.kind };
  engine.emit({ type: "verdict", stage: final ? "verify" : "solve", ok: !reason, reason, ...subject, score, signals });
  return (
    result ??
    engine.refusal({ reason: reason ?? "invalid", ...defined({ retryAfter, score, signals, vendor }) }, locale)
  );
}

function defined<T extends object>(values: T): T {
  const kept = {} as T;
  for (const key in values) if (values[key] !== undefined) kept[key] = values[key];
  return kept;
}

/** A caller that has opened the token already gives `open`, so that it is not decrypted twice. */
export function verify(
  engine: Engine,
  request: VerifyOptions,
  fields = fieldsOf(request.body),
  open = openTicket,
): Promise<Verdict> {
  const admit = (earned: Earned, { score, signals, vendor }: Outcome): Admission => {
    const { kind, action, issuedAt, data } = earned;
    const verdict = defined({ ok: true, kind, action, issuedAt, data, score, signals, vendor } as const);
    // What was let in during an outage has earned nothing that lasts.
    return withRenewal(verdict, engine, signals?.includes("unverified") ? undefined : earned);
  };
  return decide(engine, request, fields, request.action ?? DEFAULT_ACTION, admit, open);
}

export function solve(engine: Engine, request: SolveOptions, fields = fieldsOf(request.body)): Promise<Pass | Refusal> {
  return decide(engine, request, fields, undefined, (earned) => makePass(engine, earned));
}
