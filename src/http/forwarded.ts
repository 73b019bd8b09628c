import { type Address, parseAddress } from "../core/address.ts";

/** Whether an odd number of backslashes stands before the character at `at`. */
function isEscaped(text: string, at: number): boolean {
  let start = at;
  while (text[start - 1] === "\\") start--;
  return (at - start) % 2 === 1;
}

/**
 * The pieces between separators, last first. A separator inside quotes does not count. The text is read from its end,
 * which our own proxies wrote, so that a quote which the client left open cannot hide their entries.
 */
function* piecesFromEnd(text: string, separator: string): Iterable<string> {
  let end = text.length;
  let quoted = false;
  for (let at = end - 1; at >= -1; at--) {
    if (text[at] === '"' && !(quoted && isEscaped(text, at))) quoted = !quoted;
    if (at >= 0 && (quoted || text[at] !== separator)) continue;
    const piece = text.slice(at + 1, end).trim();
    if (piece) yield piece;
    end = at;
  }
}

/** The `for` parameter of one element of an RFC 7239 header. With two of them, neither can be believed. */
function forParameter(element: string): string {
  const values = [...piecesFromEnd(element, ";")].flatMap((pair) => /^for\s*=(.*)$/i.exec(pair)?.[1] ?? []);
  return values.length === 1 ? values[0].replace(/\\(.)/g, "$1") : "";
}

/**
 * The addresses in a proxy's header, from the nearest hop to the farthest. One that cannot be read, such as `unknown`,
 * is undefined. `header` is its name in lower case.
 */
export function* forwardedAddresses(header: string, value: string): Iterable<Address | undefined> {
  for (const entry of piecesFromEnd(value, ",")) {
    if (header === "forwarded") yield parseAddress(forParameter(entry));
    // CloudFront always adds a port, and puts no brackets around IPv6.
    else yield parseAddress(header === "cloudfront-viewer-address" ? entry.replace(/:\d+$/, "") : entry);
  }
}
