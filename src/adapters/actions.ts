// What the adapters share whose frameworks have actions: functions that take a form, and give data instead of a Response.
import type { RoutePolicy } from "../index.ts";

/** The part of a route's policy that applies where there is no path to match and no response to replace. */
export interface VerifyPolicy<Native = Request>
  extends Pick<RoutePolicy<Native>, "action" | "skip" | "fields" | "remember"> {
  /** `flag` sets `flagged` on a refusal. Either way, the action decides what happens next. */
  onFailure?: "refuse" | "flag" | "observe";
  minScore?: RoutePolicy["minScore"];
}

const ACTION_KEYS = ["action", "skip", "fields", "remember", "minScore", "onFailure"];

export function fail(owner: string, option: string, problem: string): never {
  throw new TypeError(`${owner}(): "${option}" ${problem}`);
}

/** The route policy that gives an action its verdict. Throws on an option that an action cannot honour. */
export function policyForAction<Native>(
  policy: VerifyPolicy<Native>,
  inherited: RoutePolicy<Native>,
): RoutePolicy<Native> {
  const unknown = Object.keys(policy).find((key) => !ACTION_KEYS.includes(key));
  if (unknown) fail("postern", unknown, `is not an option. Known options: ${ACTION_KEYS.join(", ")}`);
  if (!["refuse", "flag", "observe"].includes(policy.onFailure ?? "refuse")) {
    fail("postern", "onFailure", "must be one of: refuse, flag, observe");
  }
  // Any other choice would build a response that an action cannot send.
  return { ...policy, onFailure: (policy.onFailure ?? inherited.onFailure) === "flag" ? "flag" : "observe" };
}

export interface CookieOptions {
  path: string;
  maxAge?: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite?: "lax" | "strict" | "none";
}

/** The framework's cookies for the response, which is the only way for an action to set one. */
export interface Cookies {
  set(name: string, value: string, options: CookieOptions): unknown;
}

/** Sends one of the guard's Set-Cookie values through the framework. */
export function setCookie(cookies: Cookies, header: string): void {
  const [[name, value], ...rest] = header.split(/;\s*/).map((part) => part.split(/=(.*)/));
  const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text]));
  cookies.set(name, value, {
    path: attributes.get("path") ?? "/",
    maxAge: attributes.has("max-age") ? Number(attributes.get("max-age")) : undefined,
    httpOnly: attributes.has("httponly"),
    secure: attributes.has("secure"),
    sameSite: attributes.get("samesite")?.toLowerCase() as CookieOptions["sameSite"],
  });
}
