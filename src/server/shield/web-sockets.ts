import { IncomingMessage, type RequestListener, type Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { HeaderMap } from "./forwarded-headers.ts";

/**
 * A request that counts as an upgrade only if it asks for a WebSocket. Any other is served as plain HTTP: a tunnel for
 * HTTP/2, say, would carry further requests past the shield.
 */
export class WebSocketsOnly extends IncomingMessage {
  declare asksUpgrade: boolean;

  // Node sets this before the headers are there, and reads it afterwards.
  get upgrade(): boolean {
    const isWebSocket = this.method === "GET" && this.headers.upgrade?.toLowerCase() === "websocket";
    return this.asksUpgrade === true && (isWebSocket || this.method === "CONNECT");
  }

  set upgrade(asks: boolean) {
    this.asksUpgrade = asks;
  }
}

/** Joins the client's socket to the app's, once the app has agreed to a WebSocket. */
export function tunnel(client: Duplex, app: Duplex, headers: HeaderMap): void {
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

/** Gives each handshake to `handle`, with a response for a refusal. Calling the result ends all WebSockets. */
export function acceptWebSockets(server: Server, handle: RequestListener): () => void {
  const open = new Set<Socket>();
  let isClosed = false;
  server.on("upgrade", (request, socket: Socket, early: Buffer) => {
    // Node's closeAllConnections leaves an upgraded socket open, so a late one would hold up the stop for ever.
    if (isClosed) return void socket.destroy();
    open.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => open.delete(socket));
    if (early.length > 0) socket.unshift(early);
    const response = new ServerResponse(request);
    response.shouldKeepAlive = false;
    try {
      response.assignSocket(socket);
    } catch {
      // The handshake was sent behind another request, whose response still holds the socket.
      return void socket.destroy();
    }
    socket.on("drain", () => response.emit("drain"));
    handle(
      request,
      response.on("finish", () => socket.destroySoon()),
    );
  });
  return () => {
    isClosed = true;
    for (const socket of open) socket.destroy();
  };
}
