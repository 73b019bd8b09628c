// Buffer is several times faster than btoa and atob, which serve the runtimes that lack it.
const NativeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

/** The same bytes as a Buffer. */
const view = (bytes: Uint8Array): Buffer | undefined =>
  NativeBuffer?.isBuffer(bytes) ? bytes : NativeBuffer?.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function toBase64(bytes: Uint8Array): string {
  return view(bytes)?.toString("base64") ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function toBase64Url(bytes: Uint8Array): string {
  return (
    view(bytes)?.toString("base64url") ?? toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")
  );
}

/** Decodes the one canonical spelling of some bytes; any other text gives undefined. */
export function fromBase64Url(text: string): Uint8Array | undefined {
  const bytes = NativeBuffer?.from(text, "base64url") ?? decodeWithAtob(text);
  // Decoders skip some characters and the unused bits of the last one, which would give one token several spellings.
  return bytes && toBase64Url(bytes) === text ? bytes : undefined;
}

function decodeWithAtob(text: string): Uint8Array | undefined {
  if (text.length % 4 === 1 || /[^\w-]/.test(text)) return undefined;
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
}
