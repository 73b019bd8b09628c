import { warnOnce } from "../core/environment.ts";
import { type Fields, fieldsOf, noFields, type ParsedBody } from "../core/fields.ts";
import { isActionName } from "../core/options.ts";
import type { Verdict } from "../core/verdict.ts";
import type { Client } from "../gate/client.ts";
import { type BareRefusal, type Engine, rateLimited } from "../gate/engine.ts";
import { DEFAULT_ACTION } from "../gate/policy.ts";
import { verify } from "../gate/verify.ts";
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

/** Whether the method is one whose form fields are in the query. */
export const isRead = (method: string): boolean => method === "GET" || method === "HEAD";

/** Makes `gate.check`, which verifies each request once per action and then repeats the verdict. */
export function requestChecker(
  engine: Engine,
  settings: HttpSettings,
): (request: Request, options?: CheckOptions) => Promise<Verdict> {
  const once = oncePerRequest();

  function refuse(refusal: BareRefusal, action: string, locale: string | undefined): Promise<Verdict> {
    const named = isActionName(action) ? action : undefined;
    engine.emit({ type: "verdict", stage: "verify", ok: false, reason: refusal.reason, action: named });
    return engine.withMessage(refusal, locale);
  }

  async function verifyFields(
    request: Request,
    fields: Fields,
    action: string,
    options: CheckOptions,
  ): Promise<Verdict> {
    const { headers } = request;
    const { locale } = options;
    const { csrf } = settings;
    const client = await settings.client(request, options.client);
    if (csrf && !(await csrf.accepts([headers.get(CSRF_HEADER) ?? fields(csrf.field)], { client, request }))) {
      return refuse({ reason: "mismatch" }, action, locale);
    }
    const names = { ...settings.fields, ...options.fields };
    const token = headers.get("captcha-token") || fields(names.token);
    const answer = decodeHeader(headers.get("captcha-answer")) ?? fields(names.answer);
    return verify(engine, { token, answer, action, locale, client }, fields);
  }

  async function verifyBody(request: Request, action: string, options: CheckOptions): Promise<Verdict> {
    const { body, large, retryAfter } = await settings.readForm(request, options.client);
    if (retryAfter) return refuse(rateLimited(retryAfter), action, options.locale);
    if (body === "consumed") {
      warnOnce("body-consumed", "check() got a request whose body was read. Call it first, or pass { body }.");
      return refuse({ reason: "misconfigured" }, action, options.locale);
    }
    const verdict = await (typeof body === "string"
      ? refuse({ reason: "invalid" }, action, options.locale)
      : verifyFields(request, body.fields, action, options));
    if (large && !verdict.ok) {
      const limits = engine.limiter.chargedLimits(await settings.clientWithoutSession(request, options.client));
      await limits?.recordRefusedLargeBody(engine.now()).catch(engine.reportFailure);
    }
    return verdict;
  }

  function verifyRequest(request: Request, action: string, options: CheckOptions): Promise<Verdict> {
    const parsed = options.body && fieldsOf(options.body);
    if (isRead(request.method)) {
      const query = fieldsOf(new URL(request.url).searchParams);
      return verifyFields(request, (name) => parsed?.(name) ?? query(name), action, options);
    }
    // With the token in a header the body is left alone, however large it is.
    if (parsed || request.headers.get("captcha-token"))
      return verifyFields(request, parsed || noFields, action, options);
    return verifyBody(request, action, options);
  }

  return (request, options = {}) => {
    const action = options.action ?? DEFAULT_ACTION;
    const key = JSON.stringify([action, options.fields?.token ?? settings.fields.token]);
    return once(request, key, () =>
      verifyRequest(request, action, options).catch((error) =>
        refuse(engine.reportFailure(error), action, options.locale),
      ),
    );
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
