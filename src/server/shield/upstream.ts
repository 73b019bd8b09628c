import type { IncomingMessage, ServerResponse } from "node:http";
import { PassThrough } from "node:stream";
import { buildConnector, type Dispatcher, Pool } from "undici";
import { isRead } from "../../http/check.ts";
import type { Entry } from "../../shield/decide.ts";
import { sendReply } from "../../shield/node.ts";
import { PREVIEW_HEADERS } from "../../shield/previews.ts";
import { plainReply } from "../../shield/replies.ts";
import type { Log } from "../services.ts";
import { dropStalledUpload, hasBody, limitUpload } from "./client-limits.ts";
import { type Origin, originHeaders, requestHeaders } from "./forwarded-headers.ts";
import { Relay } from "./relay.ts";

/** Milliseconds. */
const MAX_CONNECT_TIME = 10_000;
/** Milliseconds for which a response that has begun may be silent. An event stream may be for ever. */
const MAX_SILENCE = 300_000;

/** The codes of a connection that the app has closed. */
const CLOSED = ["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"];

/**
 * A request's body as a stream of its own. undici destroys the stream when the app answers early or fails, and
 * destroying the request itself would close the connection before the client has its answer.
 */
function uploadOf(request: IncomingMessage): PassThrough {
  const upload = request.pipe(new PassThrough());
  return upload.once("close", () => {
    // Many clients read no answer until they have sent everything.
    limitUpload(request);
    request.unpipe(upload).resume();
  });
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
    const body = !isWebSocket && hasBody(request) ? uploadOf(request) : null;
    // Longer than the app's own deadline, so that an app which takes no more of an upload gives a 504.
    const maxStall = 2 * this.#timeout + 1000;
    if (body) dropStalledUpload(request, response, maxStall);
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
    // An app may close an idle connection just as a request is sent on it. Only a read is safe to send again.
    let mayRepeat = !body && isRead(options.method);
    const send = (): boolean =>
      this.#pool.dispatch(
        options,
        new Relay({ response, cookie: entry.cookie, timeout: this.#timeout, maxStall, onFailure }),
      );
    const onFailure = (error: NodeJS.ErrnoException): void => {
      if (mayRepeat && !response.headersSent && CLOSED.includes(error.code ?? "")) {
        mayRepeat = false;
        // Not from within undici's own handling of the closed connection.
        setImmediate(send);
      } else this.#fail(response, error);
    };
    send();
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

  #fail(response: ServerResponse, error: NodeJS.ErrnoException): void {
    const [isLate, isUnsendable] = [/TIMEOUT$/.test(error.code ?? ""), error.code === "UND_ERR_INVALID_ARG"];
    if (!isUnsendable) this.#log("error", isLate ? "the upstream was too slow" : "the upstream failed", { error });
    // A response that has begun is cut off, so that the client does not take a part for the whole.
    if (response.headersSent) return void response.destroy();
    if (isUnsendable) sendReply(response, plainReply(400, "The request cannot be passed on."));
    else if (isLate) sendReply(response, plainReply(504, "The site did not answer in time."));
    else sendReply(response, plainReply(502, "The site cannot be reached."));
  }
}
