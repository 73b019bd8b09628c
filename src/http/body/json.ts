import { type BodyFormat, hexAt, textAt } from "./format.ts";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const LETTER_U = 0x75;
/** Setting this bit turns square brackets into braces, so that one comparison finds both. */
const BRACE_BIT = 0x20;

const BROKEN = -1;
const TOO_DEEP = -2;

/** What the letter after a backslash stands for. Any other stands for itself. */
const ESCAPES: Record<number, number> = { 98: 8, 102: 12, 110: 10, 114: 13, 116: 9 };

function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] <= 0x20) at++;
  return at;
}

/** The offset of the quote that closes the string which opens at `open`. */
function closingQuote(bytes: Uint8Array, open: number): number {
  for (let at = open + 1; at < bytes.length; at++) {
    if (bytes[at] === QUOTE) return at;
    if (bytes[at] === BACKSLASH) at++;
  }
  return BROKEN;
}

/** The offset of the comma or brace that follows the value at `from`. Only strings and brackets are followed. */
function endOfValue(bytes: Uint8Array, from: number, maxDepth: number): number {
  const { length } = bytes;
  let depth = 1;
  for (let at = from; at < length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      at = closingQuote(bytes, at);
      if (at === BROKEN) return BROKEN;
    } else if ((byte | BRACE_BIT) === OPEN_BRACE) {
      if (++depth > maxDepth) return TOO_DEEP;
    } else if ((byte | BRACE_BIT) === CLOSE_BRACE) {
      if (--depth === 0) return at;
    } else if (byte === COMMA && depth === 1) return at;
  }
  return BROKEN;
}

/** The offset of the first byte that is neither a byte order mark nor white space. */
export const startOfJson = (bytes: Uint8Array): number =>
  skipSpace(bytes, bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);

/** Text that is no JSON gives null, which no field of ours accepts. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

const nameAt = (bytes: Uint8Array, start: number, end: number): string =>
  String(parse(textAt(bytes, start - 1, end + 1)));

/** The members of a JSON object. Values that nobody asks for are skipped unchecked: the app's own parser judges them. */
export const json: BodyFormat = {
  lastWins: true,

  scan(bytes, onField, maxDepth) {
    let at = startOfJson(bytes);
    if (bytes[at] !== OPEN_BRACE) return "not-object";
    const first = skipSpace(bytes, at + 1);
    if (bytes[first] === CLOSE_BRACE) at = first;
    while (bytes[at] === OPEN_BRACE || bytes[at] === COMMA) {
      const open = skipSpace(bytes, at + 1);
      const close = bytes[open] === QUOTE ? closingQuote(bytes, open) : BROKEN;
      if (close === BROKEN) return "malformed";
      const colon = skipSpace(bytes, close + 1);
      if (bytes[colon] !== COLON) return "malformed";
      at = endOfValue(bytes, colon + 1, maxDepth);
      if (at === BROKEN) return "malformed";
      if (at === TOO_DEEP || !onField(open + 1, close, colon + 1, at)) return "too-large";
    }
    return bytes[at] === CLOSE_BRACE && skipSpace(bytes, at + 1) === bytes.length ? undefined : "malformed";
  },

  nameIs(bytes, start, end, wanted) {
    let matched = 0;
    for (let at = start; at < end; at++) {
      let code = bytes[at];
      if (code === BACKSLASH && bytes[++at] === LETTER_U) {
        code = hexAt(bytes, at + 1, 4);
        at += 4;
        // Beyond ASCII an escape is not one byte of UTF-8, so such names are compared as text.
        if (code > 0x7f)
          return wanted[matched] > 0x7f && nameAt(bytes, start, end) === textAt(wanted, 0, wanted.length);
      } else if (code === BACKSLASH) code = ESCAPES[bytes[at]] ?? bytes[at];
      if (code !== wanted[matched++]) return false;
    }
    return matched === wanted.length;
  },

  name: (bytes, { nameStart, nameEnd }) => nameAt(bytes, nameStart, nameEnd),
  value: (bytes, { valueStart, valueEnd }) => parse(textAt(bytes, valueStart, valueEnd)),
};
