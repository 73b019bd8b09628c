import type { ParsedBody } from "../core/fields.ts";
import { fieldsOf } from "../core/fields.ts";
import { optionChecker } from "../core/options.ts";
import type { Reason, Verdict } from "../core/verdict.ts";
import type { Client } from "../gate/client.ts";
import { type Gate, internalsOf } from "../http/gate.ts";
import type { FieldNames } from "../http/settings.ts";

export interface CaptchaRuleOptions<Value> {
  action?: string;
  client?: Client;
  /** The language of the messages. The gate's `messages` option replaces them. */
  locale?: string;
  /** Default: the gate's. */
  fields?: Partial<FieldNames>;
  /** The field that an issue names, such as a provider's `field`. Default: the answer field. */
  reportOn?: string;
  /** The rule applies only if this gives true, as for a record that has no id yet. Default: always. */
  when?: (value: Value) => boolean;
  /** Gets the verdict, whose `renew` can spare the visitor a second challenge if another field fails. */
  onVerdict?: (verdict: Verdict) => void;
}

interface Issue {
  message: string;
  /** The answer field, or the one that `reportOn` names. */
  path: [string];
  reason: Reason;
}

type Result<Value> = { value: Value; issues?: undefined } | { issues: Issue[] };

/** A Standard Schema (version 1) for a whole form, which it leaves unchanged. */
export interface CaptchaRule<Value> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "postern";
    readonly validate: (value: unknown) => Promise<Result<Value>>;
    readonly types?: { readonly input: Value; readonly output: Value };
  };
  /** The issues alone, for a library's own refinement hook. */
  issues(value: unknown): Promise<Issue[]>;
}

/**
 * A validation rule that spends the form's token. Validating one object twice verifies it once.
 *
 * @example
 * ```ts
 * import { captchaRule, createGate } from "postern";
 *
 * const rule = captchaRule(createGate(), { action: "signup" });
 * const issues = await rule.issues({ email: "ada@example.com", captcha_token: "…" });
 * ```
 */
export function captchaRule<Value = Record<string, unknown>>(
  gate: Gate,
  options: CaptchaRuleOptions<Value> = {},
): CaptchaRule<Value> {
  const check = optionChecker("captchaRule");
  check.keys(options, ["action", "client", "locale", "fields", "reportOn", "when", "onVerdict"]);
  const { action, client, locale } = options;
  const when = check.callback("when", options.when);
  const onVerdict = check.callback("onVerdict", options.onVerdict);
  const names = { ...internalsOf(gate).settings.fields, ...options.fields };
  const reportOn = check.text("reportOn", options.reportOn ?? names.answer);
  const verdicts = new WeakMap<object, Promise<Verdict>>();

  async function issues(value: unknown): Promise<Issue[]> {
    const body = (typeof value === "object" && value !== null ? value : {}) as ParsedBody;
    if (when && !(await when(body as Value))) return [];
    const fields = fieldsOf(body);
    const pending =
      verdicts.get(body) ??
      gate.verify({ token: fields(names.token), answer: fields(names.answer), body, action, client, locale });
    verdicts.set(body, pending);
    const verdict = await pending;
    await onVerdict?.(verdict);
    return verdict.ok ? [] : [{ message: verdict.message, path: [reportOn], reason: verdict.reason }];
  }

  async function validate(value: unknown): Promise<Result<Value>> {
    const found = await issues(value);
    return found.length > 0 ? { issues: found } : { value: value as Value };
  }
  return { "~standard": { version: 1, vendor: "postern", validate }, issues };
}
