const DOT = 46;
const ZERO = 48;
const NINE = 57;
const LETTER_A = 97;
const LETTER_Z = 122;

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
    if (digits++ > 0 && nonce === 0) return undefined;
    if (code >= ZERO && code <= NINE) nonce = nonce * 36 + (code - ZERO);
    else if (code >= LETTER_A && code <= LETTER_Z) nonce = nonce * 36 + (code - LETTER_A + 10);
    else return undefined;
  }
  return nonces.length === count ? nonces : undefined;
}

/** Writes the nonce that `find` gives for each of `count` puzzles. */
export const writeNonces = (count: number, find: (index: number) => number): string =>
  Array.from({ length: count }, (_, index) => find(index).toString(36)).join(".");
