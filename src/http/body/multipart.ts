import { type BodyFormat, hexAt, textAt } from "./format.ts";

const CR = 0x0d;
const LF = 0x0a;
const QUOTE = 0x22;
const PERCENT = 0x25;
const DASH = 0x2d;
const SEMICOLON = 0x3b;
const MAX_PART_HEADERS = 16 * 1024;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const DISPOSITION = /* @__PURE__ */ encode("content-disposition:");
const NAME = /* @__PURE__ */ encode("name=");

/** Whether `lower`, a word in lower case, stands at `at` in any case. */
function wordAt(bytes: Uint8Array, at: number, lower: Uint8Array): boolean {
  for (let index = 0; index < lower.length; index++) if ((bytes[at + index] | 0x20) !== lower[index]) return false;
  return true;
}

/** Makes a search for `delimiter` by Horspool's method. It takes linear time, because only its first byte is a CR. */
function searchFor(delimiter: Uint8Array): (bytes: Uint8Array, from: number) => number {
  const last = delimiter.length - 1;
  const shifts = new Uint16Array(256).fill(delimiter.length);
  for (let index = 0; index < last; index++) shifts[delimiter[index]] = last - index;
  return (bytes, from) => {
    for (let at = from; at + last < bytes.length; at += shifts[bytes[at + last]]) {
      if (bytes[at] !== CR) continue;
      let matched = 1;
      while (matched <= last && bytes[at + matched] === delimiter[matched]) matched++;
      if (matched > last) return at;
    }
    return -1;
  };
}

function indexIn(bytes: Uint8Array, byte: number, from: number, end: number): number {
  let at = from;
  while (at < end && bytes[at] !== byte) at++;
  return at;
}

/** The offset at which the value of the parameter `name` begins in a Content-Disposition line; -1 if it has none. */
function nameIn(bytes: Uint8Array, from: number, end: number): number {
  for (let at = from; at < end; at++) {
    if (bytes[at] === QUOTE) at = indexIn(bytes, QUOTE, at + 1, end);
    else if (bytes[at] === SEMICOLON) {
      while (at + 1 < end && bytes[at + 1] <= 0x20) at++;
      if (wordAt(bytes, at + 1, NAME)) return at + 1 + NAME.length;
    }
  }
  return -1;
}

/** Browsers escape only a quote, a CR and an LF in a name. */
function escapeAt(bytes: Uint8Array, at: number): number {
  const code = bytes[at] === PERCENT ? hexAt(bytes, at + 1, 2) : -1;
  return code === QUOTE || code === CR || code === LF ? code : -1;
}

const unescapeName = (name: string): string => name.replace(/%(?:22|0d|0a)/gi, decodeURIComponent);

/** The headers of the part whose value begins at `valueStart`, from the line that holds its name on. */
function headersOf(bytes: Uint8Array, nameStart: number, valueStart: number): string {
  return textAt(bytes, bytes.lastIndexOf(LF, nameStart), valueStart);
}

/** `multipart/form-data` with this boundary. An upload is a File. */
export function multipart(boundary: string): BodyFormat {
  const delimiter = encode(`\r\n--${boundary}`);
  const nextDelimiter = searchFor(delimiter);

  return {
    scan(bytes, onField) {
      // The first delimiter needs no line break before it.
      const opensBody = delimiter.every((byte, index) => index < 2 || bytes[index - 2] === byte);
      let found = opensBody ? -2 : nextDelimiter(bytes, 0);
      while (found !== -1) {
        let at = found + delimiter.length;
        if (bytes[at] === DASH && bytes[at + 1] === DASH) return undefined;
        const limit = Math.min(bytes.length, at + MAX_PART_HEADERS);
        let nameStart = -1;
        let nameEnd = -1;
        // One header line a turn, up to the empty line.
        for (at = indexIn(bytes, LF, at, limit) + 1; at < limit && bytes[at] !== CR; ) {
          const lineEnd = indexIn(bytes, CR, at, limit);
          const name = wordAt(bytes, at, DISPOSITION) ? nameIn(bytes, at + DISPOSITION.length, lineEnd) : -1;
          if (name >= 0) {
            nameStart = bytes[name] === QUOTE ? name + 1 : name;
            nameEnd = indexIn(bytes, bytes[name] === QUOTE ? QUOTE : SEMICOLON, nameStart, lineEnd);
          }
          at = lineEnd + 2;
        }
        if (at >= limit || nameStart < 0) return "malformed";
        // An empty value may share its line break with the headers.
        found = nextDelimiter(bytes, at);
        if (found >= 0 && !onField(nameStart, nameEnd, at + 2, Math.max(found, at + 2))) return "too-large";
      }
      return "malformed";
    },

    nameIs(bytes, start, end, wanted) {
      let matched = 0;
      for (let at = start; at < end; at++) {
        const escaped = escapeAt(bytes, at);
        if ((escaped >= 0 ? escaped : bytes[at]) !== wanted[matched++]) return false;
        if (escaped >= 0) at += 2;
      }
      return matched === wanted.length;
    },

    name: (bytes, { nameStart, nameEnd }) => unescapeName(textAt(bytes, nameStart, nameEnd)),

    value(bytes, { nameStart, valueStart, valueEnd }) {
      const headers = headersOf(bytes, nameStart, valueStart);
      const file = /;\s*filename\*?=(?:"([^"]*)"|([^;\r]*))/i.exec(headers.replace(/\bname="[^"]*"/i, ""));
      if (!file) return textAt(bytes, valueStart, valueEnd);
      const content = bytes.subarray(valueStart, valueEnd) as Uint8Array<ArrayBuffer>;
      const type = /\ncontent-type:\s*([^\r]*)/i.exec(headers)?.[1];
      return new File([content], unescapeName(file[1] ?? file[2]), { type });
    },
  };
}
