import { warnOnce } from "../core/environment.ts";
import { fieldsOf, type ParsedBody } from "../core/fields.ts";
import type { Verdict } from "../core/verdict.ts";
import type { Client } from "../gate/bindings.ts";
import type { Denial, Engine } from "../gate/engine.ts";
import { DEFAULT_ACTION } from "../gate/policy.ts";
import { verify } from "../gate/verify.ts";
import { readFields } from "./body.ts";
import { CSRF_HEADER } from "./csrf.ts";
import { oncePerRequest } from "./once.ts";
import type { FieldNames, HttpSettings } from "./settings.ts";

export interface CheckOptions {
  /** The action that the token must be for. Default: `default`. */
  action?: string;
  /** `ip` is the socket's peer; the user agent and any trusted forwarded address come from the request. */
  client?: Client;
  /** The language of a refusal's message. */
  locale?: string;
  /** The fields, if the body has been parsed already. */
  body?: ParsedBody;
  /** Default: the gate's. */
  fields?: Partial<FieldNames>;
}

export type Check = (request: Request, options?: CheckOptions) => Promise<Verdict>;

/** Makes `gate.check`, which verifies each request once per action and then repeats the verdict. */
export function requestChecker(engine: Engine, settings: HttpSettings): Check {
  const once = oncePerRequest();

  async function check(request: Request, action: string, options: CheckOptions): Promise<Verdict> {
    const { body, locale } = options;
    const { headers } = request;
    const names = { ...settings.fields, ...options.fields };
    const refuse = (denial: Denial): Promise<Verdict> => {
      engine.emit({ type: "verdict", stage: "verify", ok: false, reason: denial.reason, action });
      return engine.refusal(denial, locale);
    };

    const token = headers.get("captcha-token");
    // With the token in a header the body is left alone, however large it is.
    const fields = body || token ? fieldsOf(body) : await readFields(request, settings.bodyLimit, true);
    if (fields === "consumed") {
      warnOnce("body-consumed", "check() got a request whose body was read. Call it first, or pass { body }.");
      return refuse({ reason: "misconfigured" });
    }
    if (typeof fields === "string") return refuse({ reason: "invalid" });

    try {
      const client = await settings.client(request, options.client);
      const { csrf } = settings;
      if (csrf && !(await csrf.accepts([headers.get(CSRF_HEADER) ?? fields(csrf.field)], { client, request }))) {
        return refuse({ reason: "mismatch" });
      }
      const answer = decodeHeader(headers.get("captcha-answer")) ?? fields(names.answer);
      return await verify(engine, { token: token || fields(names.token), answer, action, locale, client }, fields);
    } catch (error) {
      return refuse(engine.blame(error));
    }
  }

  return (request, options = {}) => {
    const action = options.action ?? DEFAULT_ACTION;
    const key = JSON.stringify([action, options.fields?.token ?? settings.fields.token]);
    return once(request, key, () => check(request, action, options));
  };
}

/** Headers cannot carry most scripts, so an answer may come percent-encoded. */
function decodeHeader(value: string | null): string | undefined {
  try {
    return value === null ? undefined : decodeURIComponent(value);
  } catch {
    return value ?? undefined;
  }
}
