/** A Huffman code for bytes of two pixels, made in advance. See RFC 1951, section 3.2. */
interface FlatCode {
  /** For each byte, and then the end of the block: the bits in the order of writing, shifted over 4 bits of length. */
  codes: Int32Array;
  /** The zlib header, and the header of a final block that declares the code. */
  opening: Uint8Array;
  openingBits: number;
}

/** The longest code. Two of them and an unfinished byte fit 32 bits. */
export const CODE_BITS = 12;

/** The order in which a block's header lists the lengths of its own code. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** The bits that the header spends on each length in use. */
const HEADER_LENGTHS: Readonly<Record<number, number>> = { 12: 1, 8: 2, 10: 3, 5: 4, 1: 4 };

/**
 * Suits a background at index 0, followed by colours in runs of four shades. Other pictures only come out larger.
 * Decoders refuse a code unless 2 to the power of minus each length sums to exactly 1.
 */
function lengthOf(symbol: number): number {
  if (symbol === 0) return 1;
  if (symbol === 256) return 10;
  const [left, right] = [symbol >> 4, symbol & 15];
  const isFull = (index: number): boolean => index === 15 || (index > 0 && index % 4 === 0);
  if (isFull(left) && isFull(right)) return left === right ? 5 : 10;
  const isOneColor = left === 0 || right === 0 || (left - 1) >> 2 === (right - 1) >> 2;
  return isOneColor ? 8 : CODE_BITS;
}

function canonicalCodes(lengths: readonly number[]): Int32Array {
  const codes = new Int32Array(lengths.length);
  for (let length = 1, next = 0; length <= CODE_BITS; length++, next <<= 1) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((next >> bit) & 1);
      codes[symbol] = (reversed << 4) | length;
      next++;
    }
  }
  return codes;
}

function build(): FlatCode {
  const lengths = Array.from({ length: 257 }, (_, symbol) => lengthOf(symbol));
  const headerCodes = canonicalCodes(HEADER_ORDER.map((_, length) => HEADER_LENGTHS[length] ?? 0));
  const opening: number[] = [];
  let openingBits = 0;
  const write = (value: number, count: number): void => {
    for (let bit = 0; bit < count; bit++, openingBits++) {
      opening[openingBits >> 3] |= ((value >> bit) & 1) << (openingBits & 7);
    }
  };

  write(0x0178, 16); // zlib, with no dictionary
  write(0b101, 3); // The final block, with a code of its own
  write(lengths.length - 257, 5);
  // No distance is ever written, but some decoders insist on a complete code for them.
  const distances = [1, 1];
  write(distances.length - 1, 5);
  write(HEADER_ORDER.length - 4, 4);
  for (const length of HEADER_ORDER) write(headerCodes[length] & 15, 3);
  for (const length of [...lengths, ...distances]) write(headerCodes[length] >> 4, headerCodes[length] & 15);
  return { codes: canonicalCodes(lengths), opening: Uint8Array.from(opening), openingBits };
}

let code: FlatCode | undefined;

/** The code, built on first use. */
export function flatCode(): FlatCode {
  code ??= build();
  return code;
}
