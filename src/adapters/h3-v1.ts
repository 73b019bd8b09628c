// h3 1, which Nuxt 4 runs on. Its event wraps Node's request and response, or imitations of them on other hosts.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { NodeView } from "../adapter-kit/index.ts";
import type { RequestVerdict } from "../index.ts";

/** What the adapter uses of an event of h3 1. */
export interface H3V1Event {
  node: { req: IncomingMessage; res: ServerResponse };
  path: string;
  headers: Headers;
  handled: boolean;
  context: { captcha?: RequestVerdict; matchedRoute?: { path: string } };
}

const RAW_BODY = Symbol.for("h3RawBody");

/** Where h3 looks for a body before it reads the stream. */
type WithBody = H3V1Event & {
  _requestBody?: unknown;
  web?: unknown;
  node: { req: { [RAW_BODY]?: unknown; rawBody?: unknown; body?: unknown } };
};

const heldBody = ({ _requestBody, node: { req } }: WithBody): unknown =>
  _requestBody || req[RAW_BODY] || req.rawBody || req.body;

async function bytesOf(event: WithBody): Promise<Uint8Array> {
  const held = await heldBody(event);
  const isParsed = held?.constructor === Object;
  const bytes = Buffer.from(await new Response(isParsed ? JSON.stringify(held) : (held as BodyInit)).arrayBuffer());
  if (held instanceof ReadableStream) {
    // The stream is used up, so h3 must find the bytes instead.
    event._requestBody = event.web = undefined;
    event.node.req[RAW_BODY] = bytes;
  }
  return bytes;
}

export function viewOfV1(event: H3V1Event): NodeView {
  const { req } = event.node;
  // `event.path` lacks the prefix at which the app is mounted.
  const target = (req as { originalUrl?: string }).originalUrl ?? event.path;
  // Newer versions decode the path before they cut off the query, so that "/login%3Fa" leads to "/login".
  const hasDecodedMark = event.path.split("?").length > target.split("?").length;
  const route = event.context.matchedRoute?.path;
  return {
    message: req,
    target,
    path: target.split(hasDecodedMark ? /\?|%3f/i : "?", 1)[0],
    routes: route ? [route] : [],
    // Believed from anyone: a client that falsely claims https only gets a cookie that it cannot use.
    protocol: String(req.headers["x-forwarded-proto"]).split(",", 1)[0].trim(),
    body: () => (heldBody(event) ? bytesOf(event) : undefined),
  };
}
