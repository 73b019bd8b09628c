import { readUpTo } from "../../core/streams.ts";

type Inflater = ReadableWritablePair<Uint8Array, BufferSource>;

/** Before version 22.20, Node has Brotli only outside the web-standard API. */
function nodeBrotli(): Inflater {
  const { Duplex } = globalThis.process.getBuiltinModule("node:stream");
  return Duplex.toWeb(globalThis.process.getBuiltinModule("node:zlib").createBrotliDecompress()) as Inflater;
}

function inflaterFor(encoding: string): Inflater {
  try {
    return new DecompressionStream(({ br: "brotli", "x-gzip": "gzip" }[encoding] ?? encoding) as CompressionFormat);
  } catch (error) {
    if (encoding === "br") return nodeBrotli();
    throw error;
  }
}

/**
 * Undoes a Content-Encoding, and gives undefined once the result passes `limit` bytes. Bytes that cannot be inflated
 * are given back as they are, because some parsers and hosts inflate a body and leave its header.
 */
export async function inflate(bytes: Uint8Array, encoding: string, limit: number): Promise<Uint8Array | undefined> {
  try {
    const { readable, writable } = inflaterFor(encoding.trim().toLowerCase());
    const writer = writable.getWriter();
    // A failure here also fails the reading below.
    Promise.all([writer.write(bytes as BufferSource), writer.close()]).catch(() => {});
    const inflated = await readUpTo(readable, limit);
    if (!inflated) await readable.cancel().catch(() => {});
    return inflated;
  } catch {
    return bytes;
  }
}
