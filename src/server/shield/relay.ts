import type { ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { type Dispatcher, errors } from "undici";
import { type HeaderMap, responseHeaders } from "./forwarded-headers.ts";
import { tunnel } from "./web-sockets.ts";

type Controller = Dispatcher.DispatchController;

interface RelayOptions {
  response: ServerResponse;
  /** A Set-Cookie value to add. */
  cookie: string | undefined;
  /** Milliseconds in which the app must begin its response. */
  timeout: number;
  /** Milliseconds for which the client may take nothing of the response. */
  maxStall: number;
  /** Hears of the app's failure, unless the client has left. */
  onFailure(error: Error): void;
}

/** Streams one response of the app to the client, as fast as the client takes it. */
export class Relay implements Dispatcher.DispatchHandler {
  readonly #options: RelayOptions;
  readonly #response: ServerResponse;
  readonly #socket: Duplex;
  #controller: Controller | undefined;
  #stall: NodeJS.Timeout | undefined;
  #firstInterimAt: number | undefined;
  #hasData = false;
  #isOver = false;

  constructor(options: RelayOptions) {
    this.#options = options;
    this.#response = options.response;
    this.#socket = options.response.req.socket;
    this.#response.on("close", () => {
      clearTimeout(this.#stall);
      if (!this.#isOver) this.#abort();
    });
  }

  onRequestStart(controller: Controller): void {
    this.#controller = controller;
    if (this.#socket.destroyed) this.#abort();
  }

  onRequestUpgrade(_controller: Controller, _status: number, headers: HeaderMap, app: Duplex): void {
    this.#isOver = true;
    tunnel(this.#socket, app, headers);
  }

  onResponseStart(controller: Controller, status: number, headers: HeaderMap): void {
    if (status < 200) {
      // undici starts its deadline again with each interim reply.
      this.#firstInterimAt ??= performance.now();
      const isLate = performance.now() - this.#firstInterimAt > this.#options.timeout;
      if (isLate) controller.abort(new errors.HeadersTimeoutError());
      return;
    }
    const response = this.#response.writeHead(status, responseHeaders(headers, this.#options.cookie));
    // These have no body. If they name a length all the same, undici reports a failure.
    if (status === 204 || status === 304) this.onResponseEnd();
    // Node keeps the head back for the first bytes of the body, and an event stream may have none for a while.
    // flushHeaders would encode the bytes above ASCII a second time.
    else if (!headers["content-length"])
      setImmediate(() => this.#hasData || this.#isOver || response.write(Buffer.alloc(0)));
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    this.#hasData = true;
    if (this.#isOver || this.#response.write(chunk) || controller.paused) return;
    controller.pause();
    this.#awaitClient();
    this.#response.once("drain", () => {
      clearTimeout(this.#stall);
      controller.resume();
    });
  }

  onResponseEnd(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#response.end();
    if (this.#socket.writableLength > 0) this.#awaitClient();
  }

  onResponseError(_controller: Controller, error: Error): void {
    if (this.#isOver) return;
    this.#isOver = true;
    if (!this.#socket.destroyed) this.#options.onFailure(error);
  }

  /** undici's own deadline rests while it waits for the client, which could hold one of the app's workers for ever. */
  #awaitClient(): void {
    clearTimeout(this.#stall);
    this.#stall = setTimeout(() => this.#socket.destroy(), this.#options.maxStall).unref();
  }

  #abort(): void {
    this.#controller?.abort(new Error("The client has left"));
  }
}
