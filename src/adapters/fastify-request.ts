import type { FastifyReply, FastifyRequest } from "fastify";
import { type NodeGuard, type NodeView, uploadPlaceholder } from "../adapter-kit/index.ts";
import type { Decision } from "../index.ts";

/** A hook for `onRequest`, `preValidation` or `preHandler`. */
export type FastifyHook = (request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void) => void;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Undoes the wrapping of @fastify/multipart's `attachFieldsToBody`. */
function partValue(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(partValue);
  if (part instanceof Uint8Array) return uploadPlaceholder(part.length);
  if (!isRecord(part)) return part;
  return part.type === "field" ? part.value : part.type === "file" ? uploadPlaceholder(part.filename ? 1 : 0) : part;
}

function parsedBody({ body, headers }: FastifyRequest): unknown {
  if (!/^multipart\//i.test(headers["content-type"] ?? "") || !isRecord(body) || body instanceof Uint8Array)
    return body;
  return Object.fromEntries(Object.entries(body).map(([name, part]) => [name, partValue(part)]));
}

function routedPath({ url, server }: FastifyRequest): string {
  const config = server.initialConfig as { useSemicolonDelimiter?: boolean; routerOptions?: typeof config };
  const semicolons = config.useSemicolonDelimiter || config.routerOptions?.useSemicolonDelimiter;
  return url.replace(/^https?:\/\/[^/]*\/|^\*/i, "/").split(semicolons ? /[?#;]/ : /[?#]/, 1)[0];
}

export const viewOf = (request: FastifyRequest): NodeView => ({
  message: request.raw,
  path: routedPath(request),
  routes: request.routeOptions.url ? [request.routeOptions.url] : [],
  target: request.originalUrl,
  protocol: request.protocol,
  // In Fastify 4, `hostname` has the port.
  host: request.host ?? request.hostname,
  parsed: () => parsedBody(request),
});

async function applyToReply(request: FastifyRequest, reply: FastifyReply, decision: Decision): Promise<boolean> {
  const { verdict, cookie, response, handled } = decision;
  if (verdict) request.captcha = verdict;
  if (cookie && ![reply.getHeader("set-cookie")].flat().includes(cookie)) reply.header("set-cookie", cookie);
  if (!response) return !handled;
  const body = response.body ? Buffer.from(await response.arrayBuffer()) : undefined;
  if (reply.sent) return false;
  for (const [name, value] of response.headers) {
    reply.header(name, name === "vary" && reply.hasHeader(name) ? `${reply.getHeader(name)}, ${value}` : value);
  }
  reply.code(response.status).send(body);
  return false;
}

// With a callback, not a promise: Fastify goes on after an async hook if the reply is still on its way.
export const hook =
  (decide: NodeGuard<FastifyRequest>["handle"]): FastifyHook =>
  (request, reply, done) => {
    const decision = decide(request, reply.raw);
    if (!decision) return done();
    decision
      .then((decided) => applyToReply(request, reply, decided))
      .then(
        (proceed) => proceed && done(),
        (cause) => done(cause instanceof Error ? cause : new Error("The CAPTCHA check failed", { cause })),
      );
  };
