import { readUpTo } from "../../core/streams.ts";
import type { BodyLimits, ScanFault } from "./format.ts";
import { inflate } from "./inflate.ts";
import { type Body, EMPTY_BODY, mediaTypeOf, parseBody } from "./parse.ts";

/** `consumed`: something else has read the body. */
export type BodyFault = ScanFault | "consumed";

/**
 * Gives a request's bytes and leaves them readable for the app. It stops once it has more than `limit`, and may be
 * called again with a higher one. It gives `consumed` if the bytes are lost, and rejects if the client has left.
 */
export type BodySource = (limit: number) => Promise<Uint8Array | "consumed">;

/** For the gate's own routes and the server's verify routes. */
export const SMALL_BODY: BodyLimits = { bytes: 16 * 1024, fields: 200, depth: 8 };

// On the Request under a registered symbol, because bundlers may give each entry point its own copy of this module.
const SOURCE = Symbol.for("postern.body");

/**
 * Tells Postern where to find the body of a Request that an adapter has built without one: in another Request, or
 * through a function.
 *
 * @example
 * ```ts
 * import { withBodySource } from "postern/adapter";
 *
 * const bytes = new TextEncoder().encode("comment=Hello");
 * const request = withBodySource(new Request("https://example.com/", { method: "POST" }), async () => bytes);
 * ```
 */
export function withBodySource(request: Request, source: BodySource | Request): Request {
  return Object.defineProperty(request, SOURCE, { value: source, configurable: true });
}

/** The body's bytes as they were sent, if there are at most `limit`. The request stays readable. */
export async function readBytes(request: Request, limit: number): Promise<Uint8Array | BodyFault> {
  const source = (request as { [SOURCE]?: BodySource | Request })[SOURCE];
  if (typeof source === "object") return readBytes(source, limit);
  if (!source && !request.body) return new Uint8Array(0);
  if (!source && (request.bodyUsed || request.body?.locked)) return "consumed";
  if (Number(request.headers.get("content-length")) > limit) return "too-large";
  try {
    // The rest is left unread, not cancelled: some servers drop the connection on a cancel, and the reply with it.
    const bytes = await (source?.(limit) ?? readUpTo(request.clone().body as ReadableStream<Uint8Array>, limit));
    return bytes === "consumed" || (bytes && bytes.length <= limit) ? bytes : "too-large";
  } catch {
    return "malformed";
  }
}

/** Reads a urlencoded, multipart or JSON body within `limits`. Any other has no fields. The request stays readable. */
export async function readBody(request: Request, limits: BodyLimits): Promise<Body | BodyFault> {
  const contentType = request.headers.get("content-type") ?? "";
  if (!mediaTypeOf(contentType)) return EMPTY_BODY;
  const sent = await readBytes(request, limits.bytes);
  if (typeof sent === "string") return sent;
  const encoding = request.headers.get("content-encoding");
  const bytes = encoding ? await inflate(sent, encoding, limits.bytes) : sent;
  return bytes ? parseBody(bytes, contentType, limits) : "too-large";
}
