import type { OptionChecker } from "../core/options.ts";
import type { Engine } from "../gate/engine.ts";
import { type ClientOptions, type ClientReader, clientReader } from "./client.ts";
import { type Csrf, type CsrfOptions, resolveCsrf } from "./csrf.ts";
import { type FormReader, formReader } from "./form-body.ts";
import { type OriginPolicy, type Origins, resolveOrigins } from "./origins.ts";

export interface FieldNames {
  token: string;
  answer: string;
}

export interface HttpOptions extends ClientOptions {
  /** The form fields. Default: `captcha_token` and `captcha_answer`. */
  fields?: Partial<FieldNames>;
  /** The largest body, in bytes, that `check` searches for the fields. Default: 32 MiB. */
  bodyLimit?: number;
  /** Demands a CSRF token tied to the session, from the widget and from the form. Default: false. */
  csrf?: CsrfOptions | boolean;
  /** Other origins whose pages may use the routes, such as `https://www.example.com`. Default: none. */
  origins?: Origins;
}

export const HTTP_OPTIONS = ["origins", "session", "csrf", "trustProxy", "proxyHeader", "fields", "bodyLimit"];

export const DEFAULT_FIELDS: FieldNames = { token: "captcha_token", answer: "captcha_answer" };

export interface HttpSettings extends ClientReader {
  fields: FieldNames;
  bodyLimit: number;
  readForm: FormReader;
  csrf: Csrf | undefined;
  origins: OriginPolicy;
}

export function resolveHttpSettings(options: HttpOptions, engine: Engine, check: OptionChecker): HttpSettings {
  check.keys(options.fields ?? {}, Object.keys(DEFAULT_FIELDS), "fields");
  const fields = {
    token: check.text("fields.token", options.fields?.token ?? DEFAULT_FIELDS.token),
    answer: check.text("fields.answer", options.fields?.answer ?? DEFAULT_FIELDS.answer),
  };
  if (fields.token === fields.answer) check.fail("fields", "must give the token and the answer different names");
  const bodyLimit = check.integer("bodyLimit", options.bodyLimit ?? 32 * 2 ** 20, 1024, 2 ** 31);
  const origins = resolveOrigins(options.origins ?? [], engine.reportFailure, check);
  const clients = clientReader(options, origins, engine.limiter.enabled, check);
  return {
    ...clients,
    fields,
    bodyLimit,
    origins,
    readForm: formReader(engine, clients, bodyLimit),
    csrf: resolveCsrf(options.csrf ?? false, engine.sealer, check),
  };
}
