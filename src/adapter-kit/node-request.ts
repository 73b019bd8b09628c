import type { IncomingMessage } from "node:http";
import { peerAddress } from "../core/address.ts";
import { isRecord } from "../core/options.ts";
import { sharedState } from "../core/shared-state.ts";
import type { RequestContext } from "../guard/types.ts";
import { isConsumed, peekBody } from "../http/body/node-stream.ts";
import { type BodySource, withBodySource } from "../http/body/read.ts";
import { isRead } from "../http/check.ts";
import { type Gate, internalsOf } from "../http/gate.ts";

/** A request as a Node framework sees it. What is left out comes from the message. */
export interface NodeView {
  message: IncomingMessage;
  /** The whole path as the router matches it, with any prefix at which the app is mounted. */
  path?: string;
  /** The patterns of the routes that the router has matched, if it tells. */
  routes?: readonly string[];
  /** The request target before any mounting or rewriting. */
  target?: string;
  protocol?: string;
  host?: string;
  /** What a body parser has left, if one has run. */
  parsed?(): unknown;
  /** The body's bytes, if the framework holds them and the message does not. */
  body?(): Promise<Uint8Array> | undefined;
}

const FORBIDDEN_METHODS = ["CONNECT", "TRACE", "TRACK"];

// By gate, not by adapter, so that two adapters on one gate also verify once.
const requests = /* @__PURE__ */ sharedState(
  "node.requests",
  () => new WeakMap<Gate, WeakMap<IncomingMessage, Request>>(),
);

/** A request target without the scheme and host that a client may put before its path. */
export const originForm = (target: string): string =>
  target.replace(/^[a-z][\w+.-]*:\/\/[^/?#]*/i, "").replace(/^\/?/, "/");

/** The view's path, or else that of the request target, neither decoded nor tidied. */
export const routedPath = ({ path, message }: NodeView): string =>
  path ?? originForm(message.url ?? "/").split(/[?#]/, 1)[0];

/** Put it among the `parsed` fields for an upload that a parser has taken. A challenge page then asks for it again. */
export const uploadPlaceholder = (size: number): Blob => new Blob(size > 0 ? ["?"] : []);

const isRaw = (body: unknown): body is string | Uint8Array => typeof body === "string" || body instanceof Uint8Array;

export function urlOf({ message, target = message.url ?? "/", protocol, host }: NodeView): string {
  const scheme = protocol === "https" || "encrypted" in (message.socket ?? {}) ? "https" : "http";
  const name = String(host ?? message.headers.host ?? message.headers[":authority"] ?? "");
  const valid = /^[\w.:[\]-]+$/.test(name) && URL.canParse(`${scheme}://${name}`);
  // Joined, not resolved: a target that starts with two slashes must not become the host.
  return `${scheme}://${valid ? name : "localhost"}${originForm(target)}`;
}

function headersOf(message: IncomingMessage): Headers {
  const headers = new Headers();
  for (const [name, values] of Object.entries(message.headers)) {
    try {
      for (const value of [values ?? []].flat()) headers.append(name, value);
    } catch {
      // HTTP/2's pseudo-headers, and whatever else a Request cannot carry.
    }
  }
  return headers;
}

/** Gives the bytes that a raw or text parser has left, or else looks at the stream and puts back what it took. */
function bodySourceOf({ message, parsed, body: held }: NodeView): BodySource {
  return async (limit) => {
    const bytes = held?.();
    if (bytes) return bytes;
    if (!isConsumed(message)) return peekBody(message, limit);
    const body = parsed?.();
    if (!isRaw(body)) return "consumed";
    return typeof body === "string" ? Buffer.from(body) : body;
  };
}

/** For hooks such as `session` that read the Request themselves. It touches the source only when it is read. */
function lazyStream(source: BodySource, limit: number): ReadableStream<Uint8Array> {
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const bytes = await source(limit);
    if (bytes === "consumed") throw new Error("The request's body was read already");
    controller.enqueue(bytes);
    controller.close();
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

function buildRequest(view: NodeView, bodyLimit: number): Request {
  const { method = "GET" } = view.message;
  const forbidden = FORBIDDEN_METHODS.includes(method);
  const source = bodySourceOf(view);
  const body = isRead(method) ? null : lazyStream(source, bodyLimit);
  const init = { method: forbidden ? "POST" : method, headers: headersOf(view.message), body, duplex: "half" };
  const request = new Request(urlOf(view), init);
  if (forbidden) Object.defineProperty(request, "method", { value: method });
  return withBodySource(request, source);
}

/** Makes the function that gives the guard's arguments for a framework's request: always the same Request. */
export function nodeTranslator<Native>(
  gate: Gate,
): (native: Native, view: NodeView) => [Request, RequestContext<Native>] {
  const { bodyLimit } = internalsOf(gate).settings;
  const known = requests.get(gate) ?? new WeakMap<IncomingMessage, Request>();
  requests.set(gate, known);

  return (native, view) => {
    const { message, routes } = view;
    const request = known.get(message) ?? buildRequest(view, bodyLimit);
    known.set(message, request);
    const ip = peerAddress(message.socket);
    const context: RequestContext<Native> = { native, ip, routes, path: routedPath(view), method: message.method };
    const parsed = isConsumed(message) ? view.parsed?.() : undefined;
    if (parsed !== undefined && !isRaw(parsed)) context.body = isRecord(parsed) ? parsed : {};
    return [request, context];
  };
}
