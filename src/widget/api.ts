import type { Presentation } from "../core/challenge.ts";

/** A challenge as the server sends it. */
export interface WidgetChallenge {
  token: string;
  kind: string;
  expiresIn: number;
  prompt: string;
  alternatives: string[];
  /** The text of the buttons that switch to them, for the kinds that bring their own. */
  alternativeLabels?: Record<string, string>;
  presentation?: Presentation;
  wait?: number;
  image?: string;
  audio?: string;
  /** The name of a field to add to the form and leave empty. */
  trap?: string;
  [field: string]: unknown;
}

export interface Failure {
  ok: false;
  reason: string;
  /** Absent when the server could not be reached. */
  message?: string;
  retryAfter?: number;
  /** The reply's HTTP status, if there was a reply. */
  status?: number;
}

export type Solved = { ok: true; pass: string; expiresIn: number };

/** Milliseconds after which the server is taken to be out of reach. */
export const DEADLINE = 15_000;

/** Calls one of the gate's routes. Always settles, and never rejects. */
export async function call<Reply extends object>(
  url: URL,
  signal: AbortSignal,
  init: RequestInit,
): Promise<Reply | Failure> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, DEADLINE);
  signal.addEventListener("abort", abort);
  let outcome: unknown;
  try {
    const response = await fetch(url, { ...init, signal: controller.signal });
    const { status } = response;
    outcome = `status ${status}, ${response.headers.get("content-type")}`;
    const reply = await response.json();
    if (reply.token || reply.ok || reply.strings) return reply;
    if (reply.ok === false && reply.reason) return { ...reply, status };
  } catch (error) {
    outcome ??= error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
  // A dead network and a proxy's error page are the same to the visitor, but not to the site's developer.
  if (!signal.aborted) console.error(`postern-captcha: no gate answered at ${url} (${outcome})`);
  return failure("offline");
}

/** A GET if there is nothing to send, else a POST. A CSRF token goes into both payload and header. */
export function requestOf(payload: object | undefined, csrf: string | undefined, cookies: boolean): RequestInit {
  const headers = { "content-type": "application/json", ...(csrf && { "captcha-csrf": csrf }) };
  return {
    cache: "no-store",
    credentials: cookies ? "include" : "same-origin",
    ...((payload || csrf) && { method: "POST", headers, body: JSON.stringify({ ...payload, csrf }) }),
  };
}

export const failure = (reason: string): Failure => ({ ok: false, reason });

export const failed = (reply: object): reply is Failure => (reply as Failure).ok === false;
