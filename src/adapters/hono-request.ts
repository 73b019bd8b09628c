import type { Context, Next } from "hono";
import { withBodySource } from "../adapter-kit/index.ts";

const DISPATCH_HEADER = "postern-dispatch";

interface Requests {
  /** Middleware such as bodyLimit replaces `c.req.raw`, and the guard must see again the Request that it has judged. */
  judged: WeakMap<Context, Request>;
  /** The judged requests whose routes are running now, by their link. */
  running: Map<unknown, Request>;
}

// Under a registered symbol, because the process may hold this module more than once.
const REQUESTS = Symbol.for("postern.hono.requests");
const scope = globalThis as { [REQUESTS]?: Requests };
scope[REQUESTS] ??= { judged: new WeakMap(), running: new Map() };
const { judged, running } = scope[REQUESTS];

/**
 * What a request has in common with the copy that middleware such as `methodOverride` sends through the app a second
 * time. On Node that is the incoming message; elsewhere it is a header with a random value, which `addLink` sets.
 */
const linkOf = (c: Context): unknown => c.env?.incoming ?? c.req.header(DISPATCH_HEADER);

function addLink(c: Context, request: Request): unknown {
  if (c.env?.incoming) return c.env.incoming;
  const link = crypto.randomUUID();
  const { raw } = c.req;
  try {
    raw.headers.set(DISPATCH_HEADER, link);
  } catch {
    // On Workers and Deno only a copy's headers can be changed. A WebSocket's GET must stay the original.
    if (raw.method === "GET" || raw.bodyUsed) return link;
    c.req.raw = new Request(raw);
    c.req.raw.headers.set(DISPATCH_HEADER, link);
    withBodySource(request, c.req.raw);
  }
  return link;
}

/** The Request that the guard judges. Once it has a verdict it is always the same one, so it is verified once. */
export function guardedRequest(c: Context): Request {
  const original = judged.has(c) ? undefined : running.get(linkOf(c));
  // One copy inherits the verdict. A route that sends many requests through the app needs a pass for each.
  if (original && running.delete(linkOf(c))) judged.set(c, original);
  const request = judged.get(c) ?? c.req.raw;
  // A body that was read through `c.req` is kept there.
  if (Object.keys(c.req.bodyCache).length === 0) return request;
  return withBodySource(request, async () => new Uint8Array(await c.req.arrayBuffer()));
}

/** Runs the rest of the app for a request that has its verdict. */
export async function continueJudged(c: Context, request: Request, next: Next): Promise<void> {
  judged.set(c, request);
  const link = addLink(c, request);
  running.set(link, request);
  try {
    await next();
  } finally {
    running.delete(link);
  }
}
