import { createHmac, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";
import { getCookie } from "hono/cookie";
import { readBody, SMALL_BODY } from "../../http/body/read.ts";
import type { ConsoleEnv } from "./context.ts";
import { withDeadline } from "./health.ts";
import { problemPage } from "./pages/layout.ts";
import { isLive } from "./sessions.ts";

type Middleware = MiddlewareHandler<ConsoleEnv>;

export const SESSION_COOKIE = "postern_session";

const COMMON = "base-uri 'none'; form-action 'self'; object-src 'none'";
const POLICY = `default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; frame-src 'self'; frame-ancestors 'none'; ${COMMON}`;
/** The preview runs the widget. It names no other origin, so a site's CSS can send nothing away. */
export const PREVIEW_POLICY = `default-src 'self'; img-src 'self' data:; frame-ancestors 'self'; ${COMMON}`;

/** A MAC of `text`, fit for a cookie or a field. */
export const sign = (key: string, text: string): string => createHmac("sha256", key).update(text).digest("base64url");

/** Compares in constant time. */
export const same = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(sign("", a)), Buffer.from(sign("", b)));

/** The headers of every reply. */
export const protectiveHeaders: Middleware = async (c, next) => {
  await next();
  if (!c.res.headers.has("content-security-policy")) c.header("content-security-policy", POLICY);
  c.header("cache-control", "no-store");
  c.header("x-content-type-options", "nosniff");
  c.header("referrer-policy", "same-origin");
  c.header("cross-origin-resource-policy", "same-origin");
};

/** Sends whoever has no session to the login page. */
export const requireSession: Middleware = async (c, next) => {
  const id = getCookie(c, SESSION_COOKIE);
  if (!id || !(await withDeadline(isLive(c.var.services.sql, id)))) return c.redirect("/console/login", 303);
  c.set("session", id);
  c.set("csrf", sign(id, "csrf"));
  return next();
};

/** Reads a form of at most `maxSize` bytes, and refuses one that did not come from a page of this browser's. */
export function acceptForm(maxSize: number): Middleware {
  return async (c, next) => {
    const body = await readBody(c.req.raw, { ...SMALL_BODY, bytes: maxSize });
    if (body === "too-large")
      return problemPage(c, 413, "That is too much text", "Go back and shorten what you entered.");
    const entries = typeof body === "string" ? [] : [...body.entries()];
    const sent = entries.map((entry) => ({ name: entry.name(), value: entry.value() }));
    const form = Object.fromEntries(sent.map(({ name, value }) => [name, String(value)]));
    // A neighbouring subdomain can plant cookies, and so know a token, but cannot forge this header.
    const foreign = /-site$/.test(c.req.header("sec-fetch-site") ?? "");
    if (foreign || !same(form.csrf ?? "", c.var.csrf)) {
      const advice = "Nothing was changed. Allow cookies for this address, open the page again and retry.";
      return problemPage(c, 403, "This form is out of date", advice);
    }
    c.set("form", form);
    // A file field that was left empty is sent as a file without a name.
    c.set("upload", sent.flatMap(({ value }) => (value instanceof File && value.name ? [value] : []))[0]);
    return next();
  };
}
