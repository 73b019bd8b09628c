import type { IncomingMessage } from "node:http";
import { sharedState } from "../../core/shared-state.ts";

const peeked = /* @__PURE__ */ sharedState("node.peeked", () => new WeakSet<IncomingMessage>());

// Nothing public says that the last byte is buffered: `complete` does on HTTP/1 alone, and "end" comes too late.
const hasArrived = (message: IncomingMessage): boolean =>
  (message as { _readableState?: { ended: boolean } })._readableState?.ended ?? message.complete;

/** Whether something else has taken bytes from the body. */
export const isConsumed = (message: IncomingMessage): boolean =>
  message.readableDidRead && (!peeked.has(message) || message.readableEnded || message.readableFlowing === true);

/** Reads the body to its end, or until it passes `limit`, and puts it back for the next reader. */
export function peekBody(message: IncomingMessage, limit: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const encoding = message.readableEncoding ?? undefined;
    const stop = (): void => void message.off("readable", take).off("close", abort).off("error", abort);

    function abort(): void {
      stop();
      reject(new Error("The request was aborted"));
    }

    function take(): boolean {
      // Reading an empty buffer could end the stream, and an ended stream takes nothing back.
      while (message.readableLength > 0 && size <= limit) {
        const chunk: Buffer | string = message.read();
        const bytes = typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk;
        chunks.push(bytes);
        size += bytes.length;
      }
      if (size <= limit && !hasArrived(message)) return false;
      stop();
      const body = Buffer.concat(chunks.splice(0));
      if (size > 0) message.unshift(encoding ? body.toString(encoding) : body, encoding);
      resolve(body);
      return true;
    }

    if (message.destroyed && !message.readableEnded) return abort();
    peeked.add(message);
    if (!take()) message.on("readable", take).on("close", abort).on("error", abort);
  });
}

/** Node discards a body that nobody began to read. One that was only peeked at would block its connection. */
export function discardPeeked(message: IncomingMessage): void {
  if (peeked.has(message) && message.readableFlowing === null) message.resume();
}
