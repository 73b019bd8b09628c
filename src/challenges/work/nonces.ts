const DOT = 46;
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz";
/** By character code, or -1. A table, because the processor cannot predict whether a digit or a letter comes next. */
const VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));

/**
 * Reads exactly `count` 32-bit numbers, written in base 36 without leading zeros, between dots. They come back as
 * signed integers, which engines handle fastest. Any other text gives undefined.
 */
export function readNonces(text: string, count: number): number[] | undefined {
  const nonces: number[] = [];
  let nonce = 0;
  let digits = 0;
  // Read in place: a pattern, split() and parseInt() would cost as much as the hashes.
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : DOT;
    if (code === DOT) {
      if (digits === 0 || nonce >= 2 ** 32) return undefined;
      nonces.push(nonce | 0);
      nonce = 0;
      digits = 0;
      continue;
    }
    const value = code < VALUES.length ? VALUES[code] : -1;
    if (value < 0 || (digits++ > 0 && nonce === 0)) return undefined;
    nonce = nonce * 36 + value;
  }
  return nonces.length === count ? nonces : undefined;
}

/** Writes the nonce that `find` gives for each of `count` puzzles. */
export const writeNonces = (count: number, find: (index: number) => number): string =>
  Array.from({ length: count }, (_, index) => find(index).toString(36)).join(".");
