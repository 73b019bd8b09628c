// The hash behind a puzzle, as docs/work.md defines it. One try is one SHA-256 block:
// words 0-2 hold the label, 3-10 the seed, 11 the puzzle's index, 12 the nonce and 13-15 the padding.

/** The `work` field of an issued challenge. */
export interface Work {
  /** `sha256` or `argon2id`. */
  algorithm: string;
  puzzles: number;
  /** How many zero bits each puzzle's hash must end in. */
  bits: number;
  /** 32 hexadecimal digits, in lower case. */
  seed: string;
  /** For `argon2id`: the KiB that each try passes over. */
  memory?: number;
}

export const MAX_PUZZLES = 128;
export const MAX_BITS = 24;
/** In KiB. The least is Argon2's own limit; the most keeps eight workers within what a phone can spare. */
export const MIN_MEMORY = 8;
export const MAX_MEMORY = 16_384;

export const INDEX_WORD = 11;
export const NONCE_WORD = 12;
/** The digest's last word is settled after 61 of the 64 rounds, and no other word counts. */
export const ROUNDS = 61;

export const INITIAL_STATE = [
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
];

export const ROUND_CONSTANTS = /* @__PURE__ */ new Int32Array([
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5, 0xd807aa98,
  0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786,
  0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8,
  0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
  0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819,
  0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a,
  0x5b9cca4f, 0x682e6ff3, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa,
]);

/** The 16 words of a seed's block, with zero for the index and the nonce. */
export function blockFor(seed: string): number[] {
  const text = `postern-pow1${seed}`;
  const words = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1 << 31, 0, 52 * 8];
  for (let at = 0; at < INDEX_WORD * 4; at++) words[at >> 2] = (words[at >> 2] << 8) | text.charCodeAt(at);
  return words;
}

/** Runs the rounds from `first` up to `end` and gives the word `e`. The state is read from `from` and left in `into`. */
function compress(words: Int32Array, first: number, end: number, from: Int32Array, into?: Int32Array): number {
  const constants = ROUND_CONSTANTS;
  let a = from[0];
  let b = from[1];
  let c = from[2];
  let d = from[3];
  let e = from[4];
  let f = from[5];
  let g = from[6];
  let h = from[7];
  // No helper functions here: a browser without a JIT would pay for every call.
  for (let round = first; round < end; round++) {
    let word = words[round];
    if (round > 15) {
      const x = words[round - 15];
      const y = words[round - 2];
      const s0 = ((x >>> 7) | (x << 25)) ^ ((x >>> 18) | (x << 14)) ^ (x >>> 3);
      const s1 = ((y >>> 17) | (y << 15)) ^ ((y >>> 19) | (y << 13)) ^ (y >>> 10);
      word = (words[round - 16] + s0 + words[round - 7] + s1) | 0;
      words[round] = word;
    }
    const sum1 = ((e >>> 6) | (e << 26)) ^ ((e >>> 11) | (e << 21)) ^ ((e >>> 25) | (e << 7));
    const sum0 = ((a >>> 2) | (a << 30)) ^ ((a >>> 13) | (a << 19)) ^ ((a >>> 22) | (a << 10));
    const t1 = (h + constants[round] + word + (g ^ (e & (f ^ g))) + sum1) | 0;
    const t2 = (sum0 + ((a & b) | (c & (a | b)))) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + t1) | 0;
    d = c;
    c = b;
    b = a;
    a = (t1 + t2) | 0;
  }
  into?.set([a, b, c, d, e, f, g, h]);
  return e;
}

/** Makes the test of whether a nonce solves the puzzle at an index. The test allocates nothing. */
export function puzzleTest(seed: string, bits: number): (index: number, nonce: number) => boolean {
  // With room for the rest of the message schedule.
  const words = new Int32Array(ROUNDS);
  words.set(blockFor(seed));
  const state = new Int32Array(INITIAL_STATE);
  const last = state[7];
  compress(words, 0, INDEX_WORD, state, state);
  return (index, nonce) => {
    words[INDEX_WORD] = index;
    words[NONCE_WORD] = nonce;
    return (compress(words, INDEX_WORD, ROUNDS, state) + last) << (32 - bits) === 0;
  };
}
