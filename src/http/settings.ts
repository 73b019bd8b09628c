import type { OptionChecker } from "../core/options.ts";
import type { Sealer } from "../gate/sealer.ts";
import { type ClientOptions, type ClientReader, clientReader } from "./client.ts";
import { type Cors, type Origins, resolveCors } from "./cors.ts";
import { type Csrf, type CsrfOptions, resolveCsrf } from "./csrf.ts";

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

export interface HttpSettings {
  fields: FieldNames;
  bodyLimit: number;
  client: ClientReader;
  csrf: Csrf | undefined;
  cors: Cors;
}

export function resolveHttpSettings(options: HttpOptions, sealer: Sealer, check: OptionChecker): HttpSettings {
  check.keys(options.fields ?? {}, Object.keys(DEFAULT_FIELDS), "fields");
  const fields = {
    token: check.text("fields.token", options.fields?.token ?? DEFAULT_FIELDS.token),
    answer: check.text("fields.answer", options.fields?.answer ?? DEFAULT_FIELDS.answer),
  };
  if (fields.token === fields.answer) check.fail("fields", "must give the token and the answer different names");
  return {
    fields,
    bodyLimit: check.integer("bodyLimit", options.bodyLimit ?? 32 * 2 ** 20, 1024, 2 ** 31),
    client: clientReader(options, check),
    cors: resolveCors(options.origins ?? [], check),
    csrf: resolveCsrf(options.csrf ?? false, sealer, check),
  };
}
