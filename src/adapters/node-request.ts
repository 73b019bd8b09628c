import type { IncomingMessage } from "node:http";
import { isRecord } from "../core/options.ts";
import type { RequestContext } from "../guard/types.ts";
import { type Gate, internalsOf } from "../http/gate.ts";
import { isConsumed, peekBody } from "./node-body.ts";

/** A request as a Node framework sees it. What is left out comes from the message. */
export interface NodeView {
  message: IncomingMessage;
  /** The path that the router matches. */
  path: string;
  /** The request target before any mounting or rewriting. */
  target?: string;
  protocol?: string;
  host?: string;
  /** What a body parser has left, if one has run. */
  parsed(): unknown;
}

const FORBIDDEN_METHODS = ["CONNECT", "TRACE", "TRACK"];

// By gate, not by adapter, so that two adapters on one gate also verify once.
const requests = new WeakMap<Gate, WeakMap<IncomingMessage, Request>>();

const originForm = (target: string): string => target.replace(/^[a-z][\w+.-]*:\/\/[^/?#]*/i, "").replace(/^\/?/, "/");

/** The path of a request target, neither decoded nor tidied. */
export const pathOf = (target = "/"): string => originForm(target).split(/[?#]/, 1)[0];

/** Stands for an upload that a parser has taken, so that a challenge page knows to ask for it again. */
export const uploadMark = (size: number): Blob => new Blob(size > 0 ? ["?"] : []);

const isRaw = (body: unknown): body is string | Uint8Array => typeof body === "string" || body instanceof Uint8Array;

function urlOf({ message, target = message.url ?? "/", protocol, host }: NodeView): string {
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

function lazyBody({ message, parsed }: NodeView, limit: number): ReadableStream<Uint8Array> {
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const body = isConsumed(message) ? parsed() : await peekBody(message, limit);
    if (!isRaw(body)) throw new Error("The request's body was read already");
    controller.enqueue(typeof body === "string" ? Buffer.from(body) : body);
    controller.close();
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

function buildRequest(view: NodeView, limit: number): Request {
  const { method = "GET" } = view.message;
  const forbidden = FORBIDDEN_METHODS.includes(method);
  const body = method === "GET" || method === "HEAD" ? null : lazyBody(view, limit);
  const init = { method: forbidden ? "POST" : method, headers: headersOf(view.message), body, duplex: "half" };
  const request = new Request(urlOf(view), init);
  return forbidden ? Object.defineProperty(request, "method", { value: method }) : request;
}

/** Makes the function that gives the guard's arguments for a framework's request: always the same Request. */
export function nodeTranslator<Native>(
  gate: Gate,
  viewOf: (native: Native) => NodeView,
): (native: Native) => [Request, RequestContext<Native>] {
  const { bodyLimit } = internalsOf(gate).settings;
  const known = requests.get(gate) ?? new WeakMap<IncomingMessage, Request>();
  requests.set(gate, known);

  return (native) => {
    const view = viewOf(native);
    const { message, path } = view;
    const request = known.get(message) ?? buildRequest(view, bodyLimit);
    known.set(message, request);
    const context: RequestContext<Native> = { native, path, ip: message.socket?.remoteAddress };
    if (isConsumed(message)) {
      const parsed = view.parsed();
      if (parsed === undefined) {
        // A locked body is how the gate learns that the fields are lost.
        if (request.body && !request.body.locked) request.body.getReader();
      } else if (!isRaw(parsed)) context.body = isRecord(parsed) ? parsed : {};
    }
    return [request, context];
  };
}
