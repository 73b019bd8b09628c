import type { Context, Next } from "hono";
import { withBodySource } from "../adapter-kit/index.ts";

/** Links a request to the copy that middleware such as `methodOverride` sends through the app a second time. */
const DISPATCH_HEADER = "postern-dispatch";

// Middleware such as bodyLimit replaces `c.req.raw`, and the guard must see again the Request that it has judged.
const judged = new WeakMap<Context, Request>();
/** The judged requests whose routes are running now, by the random value of their header. */
const running = new Map<string, Request>();

/** The Request that the guard judges. Once it has a verdict it is always the same one, so it is verified once. */
export function guardedRequest(c: Context): Request {
  const mark = c.req.header(DISPATCH_HEADER) ?? "";
  const original = judged.has(c) ? undefined : running.get(mark);
  // One copy inherits the verdict. A route that sends many requests through the app needs a pass for each.
  if (original && running.delete(mark)) judged.set(c, original);
  const request = judged.get(c) ?? c.req.raw;
  // A body that was read through `c.req` is kept there.
  if (Object.keys(c.req.bodyCache).length === 0) return request;
  return withBodySource(request, async () => new Uint8Array(await c.req.arrayBuffer()));
}

/** Runs the rest of the app for a request that has its verdict. */
export async function continueJudged(c: Context, request: Request, next: Next): Promise<void> {
  judged.set(c, request);
  const mark = crypto.randomUUID();
  try {
    c.req.raw.headers.set(DISPATCH_HEADER, mark);
  } catch {
    // On Workers and Deno a request's headers cannot be changed, but those of a copy can.
    if (c.req.raw.bodyUsed) return next();
    const headers = new Headers(c.req.raw.headers);
    headers.set(DISPATCH_HEADER, mark);
    c.req.raw = new Request(c.req.raw, { headers });
    withBodySource(request, c.req.raw);
  }
  running.set(mark, request);
  try {
    await next();
  } finally {
    running.delete(mark);
  }
}
