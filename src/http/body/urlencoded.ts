import { type BodyFormat, hexAt, textAt } from "./format.ts";

const AMPERSAND = 0x26;
const EQUALS = 0x3d;
const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;

/** The byte that a percent escape at `at` stands for; -1 if there is no whole escape before `end`. */
const escapeAt = (bytes: Uint8Array, at: number, end: number): number =>
  bytes[at] === PERCENT && at + 2 < end ? hexAt(bytes, at + 1, 2) : -1;

function decode(bytes: Uint8Array, start: number, end: number): string {
  const plain = new Uint8Array(end - start);
  let length = 0;
  for (let at = start; at < end; at++) {
    const escaped = escapeAt(bytes, at, end);
    plain[length++] = escaped >= 0 ? escaped : bytes[at] === PLUS ? SPACE : bytes[at];
    if (escaped >= 0) at += 2;
  }
  return textAt(plain, 0, length);
}

/** `application/x-www-form-urlencoded`, read as `URLSearchParams` reads it. */
export const urlencoded: BodyFormat = {
  scan(bytes, onField) {
    const { length } = bytes;
    for (let at = 0; at < length; at++) {
      if (bytes[at] === AMPERSAND) continue;
      const start = at;
      while (at < length && bytes[at] !== EQUALS && bytes[at] !== AMPERSAND) at++;
      const nameEnd = at;
      if (bytes[at] === EQUALS) at = bytes.indexOf(AMPERSAND, at);
      if (at < 0) at = length;
      if (!onField(start, nameEnd, Math.min(nameEnd + 1, at), at)) return "too-large";
    }
    return undefined;
  },

  nameIs(bytes, start, end, wanted) {
    let matched = 0;
    for (let at = start; at < end; at++) {
      const escaped = escapeAt(bytes, at, end);
      if ((escaped >= 0 ? escaped : bytes[at] === PLUS ? SPACE : bytes[at]) !== wanted[matched++]) return false;
      if (escaped >= 0) at += 2;
    }
    return matched === wanted.length;
  },

  name: (bytes, { nameStart, nameEnd }) => decode(bytes, nameStart, nameEnd),
  value: (bytes, { valueStart, valueEnd }) => decode(bytes, valueStart, valueEnd),
};
