import { type Fields, fieldsOf } from "../core/fields.ts";
import { mediaTypeOf, TOO_LONG } from "../http/body/parse.ts";
import { readBytes } from "../http/body/read.ts";
import { isRead } from "../http/check.ts";
import type { HttpSettings } from "../http/settings.ts";
import { type MethodTest, PREFLIGHT } from "./coverage.ts";
import type { RequestContext } from "./types.ts";

// Where middleware looks for the method that replaces a request's own. Some parsers read brackets as a list.
const OVERRIDE_HEADERS = ["x-http-method-override", "x-http-method", "x-method-override"];
const OVERRIDE_FIELDS = ["_method", "_method[]", "_method[0]", "[_method]"];
/** Character sets in which letters are not their ASCII bytes. Express's JSON parser reads them, and we do not. */
const WIDE_CHARSET = /charset\s*=\s*"?utf-?(?!8|-)/i;

const asMethods = (values: unknown[]): string[] =>
  values
    .flat()
    .flatMap((value) => (typeof value === "string" ? value.split(",") : []))
    .map((method) => method.trim().toUpperCase())
    .filter(Boolean);

/** The methods that a request's headers and query ask for in place of its own. */
export function overridesIn(url: string, header: (name: string) => string | null | undefined): string[] {
  const mark = url.indexOf("?");
  const inQuery = mark < 0 ? [] : OVERRIDE_FIELDS.map(fieldsOf(new URLSearchParams(url.slice(mark))));
  return asMethods([...OVERRIDE_HEADERS.map((name) => header(name)), ...inQuery]);
}

/** A browser's preflight names its origin and a method, and has no body. Any other OPTIONS request can carry a form. */
async function isPreflight(request: Request): Promise<boolean> {
  const { headers } = request;
  if (!headers.has("origin") || !headers.has("access-control-request-method")) return false;
  if (headers.has("transfer-encoding") || headers.has("content-type")) return false;
  return typeof (await readBytes(request, 0)) !== "string";
}

/** The body's fields; `unreadable` if it could hide an override that the app's parser would find. */
async function bodyFields(
  settings: HttpSettings,
  request: Request,
  { body, ip }: RequestContext<unknown>,
): Promise<Fields | "unreadable" | undefined> {
  if (body) return fieldsOf(body);
  const contentType = request.headers.get("content-type") ?? "";
  const type = mediaTypeOf(contentType);
  if (!type || type === "text") return undefined;
  if (WIDE_CHARSET.test(contentType)) return "unreadable";
  const read = await settings.readForm(request, { ip }).catch(() => undefined);
  if (!read || read.retryAfter) return "unreadable";
  if (typeof read.body !== "string") return read.body.fields;
  // An upload beyond `bodyLimit` is ordinary on a route that the policy leaves alone.
  const isLargeUpload = type === "multipart" && read.body === "too-large";
  return read.body === "consumed" || read.body === "not-object" || isLargeUpload ? undefined : "unreadable";
}

/** Whether a request has a method that `covers` accepts, or asks to be handled as if it had. */
export async function hasCoveredMethod(
  settings: HttpSettings,
  request: Request,
  context: RequestContext<unknown>,
  covers: MethodTest,
): Promise<boolean> {
  const own = asMethods([request.method, context.method]);
  const preflight = own.every((method) => method === "OPTIONS") && (await isPreflight(request));
  if (preflight ? covers(PREFLIGHT) : own.some(covers)) return true;
  if (overridesIn(request.url, (name) => request.headers.get(name)).some(covers)) return true;
  if (preflight || own.every(isRead)) return false;
  const fields = await bodyFields(settings, request, context);
  if (typeof fields !== "function") return fields === "unreadable";
  const values = OVERRIDE_FIELDS.map(fields);
  return values.includes(TOO_LONG) || asMethods(values).some(covers);
}
