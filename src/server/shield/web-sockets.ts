import { IncomingMessage, type RequestListener, type Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";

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

/** Gives each handshake to `handle`, with a response for a refusal. The function that it gives ends the open sockets. */
export function acceptWebSockets(server: Server, handle: RequestListener): () => void {
  const open = new Set<Socket>();
  server.on("upgrade", (request, socket: Socket, early: Buffer) => {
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
    for (const socket of open) socket.destroy();
  };
}
