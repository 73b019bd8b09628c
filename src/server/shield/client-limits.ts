import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Socket } from "node:net";

/** Milliseconds in which a body that does not go to the app must arrive whole. */
const MAX_UNWANTED_UPLOAD = 60_000;
/** Requests that may wait behind another on one connection. */
const MAX_PIPELINED = 100;

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;

/**
 * Gives a deadline to a body that does not go to the app. The proxy's server has none of its own, because an upload to
 * the app may take hours. Calling the result lifts the deadline.
 */
export function limitUpload(request: IncomingMessage): (() => void) | undefined {
  if (!hasBody(request) || request.complete) return undefined;
  const { socket } = request;
  const timer = setTimeout(() => request.complete || socket.destroy(), MAX_UNWANTED_UPLOAD).unref();
  const lift = (): void => clearTimeout(timer);
  request.once("close", lift);
  return lift;
}

/** An upload to the app may take as long as it likes, but not stand still for this many milliseconds. */
export function dropStalledUpload(request: IncomingMessage, response: ServerResponse, maxStall: number): void {
  const { socket } = request;
  socket.setTimeout(maxStall);
  // Once the response is sent, the socket's timeout is Node's own for idle connections.
  request.once("end", () => response.writableFinished || socket.setTimeout(0));
}

/**
 * Handles the requests of one connection one at a time. Node hands over pipelined requests all at once, so one client
 * could open thousands of connections to the app, and it never tells the waiting responses that the client has left.
 */
export function oneAtATime(handle: RequestListener): RequestListener {
  const queues = new WeakMap<Socket, { waiting: number }>();
  return (request, response) => {
    if (response.socket) return handle(request, response);
    const queue = queues.get(request.socket) ?? { waiting: 0 };
    queues.set(request.socket, queue);
    if (++queue.waiting > MAX_PIPELINED) return void request.socket.destroy();
    response.once("socket", () => {
      queue.waiting--;
      handle(request, response);
    });
  };
}
