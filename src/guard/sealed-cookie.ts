import type { Admission } from "../core/verdict.ts";
import type { Bindings } from "../gate/bindings.ts";
import type { Engine } from "../gate/engine.ts";
import { isOutdated, type Terms, termsOf } from "../gate/terms.ts";
import type { RequestHead } from "../http/client.ts";

/** The verdict that earned a cookie. */
export interface Earning {
  at: number;
  action: string;
  kind: string;
  terms?: Terms;
  score?: number;
}

/** What every cookie that remembers a verdict seals. A stored format: add optional fields, never change one. */
export interface CookieContent {
  scope: string;
  expiresAt: number;
  bound?: Bindings;
  /** A cookie of the first release lacks this. */
  earned?: Earning;
}

interface CookieAttributes {
  name: string;
  /** Seconds. Without it the cookie ends with the browser's session. */
  maxAge: number | undefined;
  secure: boolean;
  sameSite: "Lax" | "None";
}

export function earningOf(engine: Engine, action: string, { kind, score }: Admission): Earning {
  return { at: engine.now(), action, kind, terms: termsOf(engine.policy(action), kind), score };
}

/** Whether the policy has come to ask for more than what earned a cookie. */
export const isOutgrown = (engine: Engine, { action, kind, terms }: Earning): boolean =>
  isOutdated(engine.policy(action), kind, terms);

/** The value of a Set-Cookie header. */
export function sealCookie(engine: Engine, content: CookieContent, attributes: CookieAttributes): string {
  const { name, maxAge, secure, sameSite } = attributes;
  const { token } = engine.sealer.seal("cookie", JSON.stringify(content));
  const parts = [`${name}=${token}`, `Path=${engine.publicPrefix || "/"}`, "HttpOnly", `SameSite=${sameSite}`];
  if (maxAge !== undefined) parts.push(`Max-Age=${maxAge}`);
  if (secure) parts.push("Secure");
  return parts.join("; ");
}

/** Undefined unless the value is one of our cookies, for this scope. */
export function openCookie<Content extends CookieContent>(
  engine: Engine,
  value: string | undefined,
  scope: string,
): (Content & { id: string }) | undefined {
  const opened = engine.sealer.open(value);
  if (opened?.purpose !== "cookie") return undefined;
  const content: Content = JSON.parse(opened.text);
  return content.scope === scope ? { ...content, id: opened.id } : undefined;
}

/** The values of a request's cookies that have one of these names. A browser can hold several of one name. */
export function cookieValues({ headers }: RequestHead, ...names: string[]): string[] {
  const header = headers.get("cookie") ?? "";
  const values: string[] = [];
  for (let start = 0, end = 0; start < header.length; start = end + 1) {
    end = header.indexOf(";", start);
    if (end < 0) end = header.length;
    while (header[start] === " ") start++;
    const name = names.find((each) => header[start + each.length] === "=" && header.startsWith(each, start));
    if (name) values.push(header.slice(start + name.length + 1, end).trimEnd());
  }
  return values;
}
