import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { buildConnector, type Dispatcher, Pool } from "undici";
import type { Entry } from "../../shield/decide.ts";
import { sendReply } from "../../shield/node.ts";
import { plainReply } from "../../shield/pages.ts";
import { PREVIEW_HEADERS } from "../../shield/previews.ts";
import type { Log } from "../services.ts";
import { type Origin, originHeaders, requestHeaders, responseHeaders } from "./forwarded-headers.ts";

/** Milliseconds. */
const MAX_CONNECT_TIME = 10_000;
/** Milliseconds for which a response that has begun may be silent. An event stream may be for ever. */
const MAX_SILENCE = 300_000;

const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;

/** Joins the client's socket to the app's, once the app has agreed to a WebSocket. */
function tunnel(client: Duplex, app: Duplex, headers: Record<string, string | string[] | undefined>): void {
  const lines = Object.entries(headers).flatMap(([name, values]) =>
    [values ?? []].flat().map((one) => `${name}: ${one}\r\n`),
  );
  client.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join("")}\r\n`, "latin1");
  for (const [from, to] of [
    [client, app],
    [app, client],
  ]) {
    from.on("error", () => to.destroy()).on("close", () => to.end(() => to.destroy()));
    from.pipe(to);
  }
}

/** The app behind the shield. Its address is fixed here, and nothing in a request can change it. */
export class Upstream {
  readonly #pool: Pool;
  readonly #host: string;
  readonly #timeout: number;
  readonly #log: Log;

  /** `timeout` is the seconds that the app has to begin its response. */
  constructor(origin: string, timeout: number, log: Log) {
    this.#timeout = timeout * 1000;
    this.#host = new URL(origin).host;
    this.#log = log;
    const connector = buildConnector({ timeout: Math.min(this.#timeout, MAX_CONNECT_TIME) });
    this.#pool = new Pool(origin, {
      // undici would take the name for TLS from the Host header, which is the client's to choose.
      connect: (options, connected) => connector({ ...options, servername: undefined }, connected),
      headersTimeout: this.#timeout,
      bodyTimeout: Math.max(this.#timeout, MAX_SILENCE),
      maxHeaderSize: 2 ** 17,
    });
  }

  /** Streams a request to the app, and its response back. `target` is the path and query. */
  forward(request: IncomingMessage, response: ServerResponse, target: string, entry: Entry, origin: Origin): void {
    const isWebSocket = (request as { upgrade?: boolean }).upgrade === true;
    const body = !isWebSocket && hasBody(request) ? request : null;
    if (body) this.#dropIfStalled(request);
    const options = {
      method: request.method as Dispatcher.HttpMethod,
      path: target,
      headers: requestHeaders(request, origin, entry.headers),
      body,
      upgrade: isWebSocket ? "websocket" : undefined,
      bodyTimeout: request.headers.accept?.includes("text/event-stream") ? 0 : undefined,
      // One name for all requests, or undici would open a new connection whenever the Host header changes.
      servername: this.#host,
    };
    this.#pool.dispatch(options, this.#relayTo(response, request.socket, entry.cookie));
  }

  /** Asks the app for a page, with none of the client's own headers. */
  async readPage(request: IncomingMessage, target: string, origin: Origin): Promise<Response> {
    const own = Object.entries({ ...PREVIEW_HEADERS, host: request.headers.host ?? this.#host }).flat();
    const headers = [...own, ...originHeaders(request, origin)];
    const options = { method: "GET", path: target, headers, servername: this.#host } as const;
    const reply = await this.#pool.request({ ...options, signal: AbortSignal.timeout(this.#timeout) });
    // The reader stops at the end of the page's head, which undici reports as an error.
    reply.body.on("error", () => {});
    // Not Readable.toWeb, which on Node 20 throws outside any call if data arrives after a cancel.
    const chunks = reply.body[Symbol.asyncIterator]();
    const body = new ReadableStream({
      pull: (stream) => chunks.next().then(({ done, value }) => (done ? stream.close() : stream.enqueue(value))),
      cancel: () => void reply.body.destroy(),
    });
    const type = String(reply.headers["content-type"]);
    return new Response(body, { status: reply.statusCode === 200 ? 200 : 502, headers: { "content-type": type } });
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  /** An upload may take as long as it likes, but not stand still. The app's own deadline comes first. */
  #dropIfStalled(request: IncomingMessage): void {
    const { socket } = request;
    socket.setTimeout(2 * this.#timeout + 1000);
    request.once("end", () => socket.setTimeout(0));
  }

  #relayTo(response: ServerResponse, socket: Duplex, cookie: string | undefined): Dispatcher.DispatchHandler {
    let control: Dispatcher.DispatchController | undefined;
    let isOver = false;
    let hasData = false;
    const abort = (): void => control?.abort(new Error("The client has left"));
    response.on("close", () => isOver || abort());
    return {
      onRequestStart(controller) {
        control = controller;
        if (socket.destroyed) abort();
      },
      onRequestUpgrade(_controller, _status, headers, app) {
        isOver = true;
        tunnel(socket, app, headers);
      },
      onResponseStart(_controller, status, headers) {
        if (status < 200) return;
        response.writeHead(status, responseHeaders(headers, cookie));
        // Node keeps the head back for the first bytes of the body, and an event stream may have none for a while.
        if (!headers["content-length"]) setImmediate(() => hasData || isOver || response.flushHeaders());
      },
      onResponseData(controller, chunk) {
        hasData = true;
        if (response.write(chunk)) return;
        controller.pause();
        response.once("drain", () => controller.resume());
      },
      onResponseEnd() {
        isOver = true;
        response.end();
      },
      onResponseError: (_controller, error) => {
        isOver = true;
        if (!socket.destroyed) this.#fail(response, error);
      },
    };
  }

  #fail(response: ServerResponse, error: NodeJS.ErrnoException): void {
    const [isLate, isUnsendable] = [/TIMEOUT$/.test(error.code ?? ""), error.code === "UND_ERR_INVALID_ARG"];
    if (!isUnsendable) this.#log("error", isLate ? "the upstream was too slow" : "the upstream failed", { error });
    // A response that has begun is cut off, so that the client does not take a part for the whole.
    if (response.headersSent) return void response.destroy();
    if (!response.req.complete) response.setHeader("connection", "close");
    if (isUnsendable) sendReply(response, plainReply(400, "The request cannot be passed on."));
    else if (isLate) sendReply(response, plainReply(504, "The site did not answer in time."));
    else sendReply(response, plainReply(502, "The site cannot be reached."));
  }
}
