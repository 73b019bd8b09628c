import { isProduction } from "../core/environment.ts";
import { type Fields, fieldsOf, type ParsedBody } from "../core/fields.ts";
import type { Admission, Pass, Refusal, Verdict } from "../core/verdict.ts";
import { bindTo } from "./bindings.ts";
import type { Client } from "./client.ts";
import type { BareVerdict, Engine } from "./engine.ts";
import { askProvider, isUnverified, UNVERIFIED } from "./hosted.ts";
import { type Earned, makePass, withRenewal } from "./passes.ts";
import { DEFAULT_ACTION } from "./policy.ts";
import { type Submission, spend } from "./spend.ts";
import { openToken } from "./token.ts";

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

/** What only this package can say of a verification. */
interface InternalOptions {
  /** Set if the token comes with no form, so that a ladder does not count it as one that was filled in too quickly. */
  withoutForm?: boolean;
}

const present = (value: unknown): unknown =>
  value === null || (typeof value === "string" && value.trim() === "") ? undefined : value;

/** A verdict with what it is about. `earned` is absent where no token could be read. */
interface Examined {
  verdict: BareVerdict;
  earned?: Earned;
}

/** `action` is undefined for `solve`, which takes the token's word. */
async function examine(
  engine: Engine,
  token: unknown,
  sent: Submission,
  action: string | undefined,
  open: typeof openToken,
): Promise<Examined> {
  const hosted = (kind: string, forAction: string, verdict: BareVerdict): Examined => {
    const issuedAt = verdict.issuedAt ?? engine.now();
    const bound = bindTo(sent.client, engine.policy(forAction).bind);
    return { verdict, earned: { kind, action: forAction, issuedAt, bound, score: verdict.score } };
  };
  const faked = action !== undefined && engine.fake && !isProduction() && engine.fake(action, sent.fields);
  if (faked) return hosted("fake", action, faked);

  const opened = open(engine.sealer, token);
  if (opened) {
    const { content } = opened;
    // Trading a pass for a pass would make it live for ever.
    const misplaced = action === undefined ? opened.isPass : content.action !== action;
    const verdict: BareVerdict = misplaced ? { reason: "mismatch" } : await spend(engine, opened, sent);
    if (content.unverified && !verdict.reason) verdict.signals = [...(verdict.signals ?? []), UNVERIFIED];
    verdict.score ??= content.score;
    return { verdict, earned: content };
  }
  const provider = action === undefined ? undefined : engine.policy(action).provider;
  if (!provider || action === undefined)
    return { verdict: { reason: present(token) === undefined ? "missing" : "invalid" } };
  const vendorToken = present(token) ?? present(sent.fields(provider.field));
  return hosted(provider.name, action, await askProvider(engine, provider, action, vendorToken, sent));
}

/** The steps that `verify` and `solve` share. */
async function decide<Result extends { ok: true }>(
  engine: Engine,
  { token, answer, client, locale, withoutForm }: SolveOptions & InternalOptions,
  fields: Fields,
  action: string | undefined,
  grant: (earned: Earned, verdict: BareVerdict) => Result | Promise<Result>,
  open = openToken,
): Promise<Result | Refusal> {
  const final = action !== undefined;
  let examined: Examined;
  let result: Result | undefined;
  try {
    examined = await examine(engine, token, { answer, fields, client, final: final && !withoutForm }, action, open);
    if (examined.earned && !examined.verdict.reason) result = await grant(examined.earned, examined.verdict);
  } catch (error) {
    examined = { verdict: engine.reportFailure(error) };
  }

  const { earned, verdict } = examined;
  const { reason, retryAfter, score, signals, vendor } = verdict;
  engine.emit({
    type: "verdict",
    stage: final ? "verify" : "solve",
    ok: !reason,
    reason,
    action: action ?? earned?.action,
    kind: earned?.kind,
    score,
    signals,
  });
  return (
    result ??
    engine.withMessage({ reason: reason ?? "invalid", ...defined({ retryAfter, score, signals, vendor }) }, locale)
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
  request: VerifyOptions & InternalOptions,
  fields = fieldsOf(request.body),
  open = openToken,
): Promise<Verdict> {
  const admit = (earned: Earned, { score, signals, vendor }: BareVerdict): Admission => {
    const { kind, action, issuedAt, data } = earned;
    const verdict = defined({ ok: true, kind, action, issuedAt, data, score, signals, vendor } as const);
    return withRenewal(verdict, engine, isUnverified(verdict) ? undefined : earned);
  };
  return decide(engine, request, fields, request.action ?? DEFAULT_ACTION, admit, open);
}

export function solve(engine: Engine, request: SolveOptions, fields = fieldsOf(request.body)): Promise<Pass | Refusal> {
  return decide(engine, request, fields, undefined, (earned) => makePass(engine, earned));
}
