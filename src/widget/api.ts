/** A challenge as the server sends it. */
export interface WidgetChallenge {
  token: string;
  kind: string;
  expiresIn: number;
  prompt: string;
  alternatives: string[];
  wait?: number;
  image?: string;
  audio?: string;
  [field: string]: unknown;
}

export interface Failure {
  ok: false;
  reason: string;
  /** Absent when the server could not be reached. */
  message?: string;
  retryAfter?: number;
}

export type Solved = { ok: true; pass: string; expiresIn: number };

const DEADLINE = 15_000;

/** Calls one of the gate's routes. Always settles, and never rejects. */
export async function call<Reply extends object>(
  url: URL,
  signal: AbortSignal,
  csrf: string | undefined,
  payload?: object,
): Promise<Reply | Failure> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, DEADLINE);
  signal.addEventListener("abort", abort);
  const headers = { "content-type": "application/json", ...(csrf && { "captcha-csrf": csrf }) };
  const init = payload || csrf ? { method: "POST", headers, body: JSON.stringify({ ...payload, csrf }) } : {};
  try {
    const reply = await (await fetch(url, { ...init, cache: "no-store", signal: controller.signal })).json();
    if (reply.token || reply.pass || reply.reason) return reply;
  } catch {
    // A dead network and a proxy's error page are the same to the visitor.
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
  }
  return { ok: false, reason: "network" };
}

export const failed = (reply: object): reply is Failure => (reply as Failure).ok === false;
