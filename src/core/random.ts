import { chacha20, xchacha20 } from "@noble/ciphers/chacha.js";

/** Cryptographic, unbiased randomness. */
export interface Random {
  /** A whole number from `min` to `max`, both included. The range may hold up to 2^32 values. */
  int(min: number, max: number): number;
  /** A number from `min` (default 0) up to, but not including, `max` (default 1). */
  float(min?: number, max?: number): number;
  pick<T>(items: readonly T[]): T;
  /** A shuffled copy. */
  shuffle<T>(items: readonly T[]): T[];
  bytes(length: number): Uint8Array;
}

const RANGE = 2 ** 32;

class BufferedRandom implements Random {
  readonly #refill: () => Uint8Array;
  #buffer: Uint8Array = new Uint8Array(0);
  #offset = 0;

  constructor(refill: () => Uint8Array) {
    this.#refill = refill;
  }

  int(min: number, max: number): number {
    const size = max - min + 1;
    if (!(Number.isInteger(size) && size >= 1 && size <= RANGE)) {
      throw new RangeError("random.int() needs whole numbers with min <= max, less than 2^32 apart");
    }
    // Draws from the incomplete last cycle would favour the low values.
    const limit = RANGE - (RANGE % size);
    let word = this.#word();
    while (word >= limit) word = this.#word();
    return min + (word % size);
  }

  float(min = 0, max = 1): number {
    return min + (this.#word() / RANGE) * (max - min);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)];
  }

  shuffle<T>(items: readonly T[]): T[] {
    const copy = [...items];
    for (let last = copy.length - 1; last > 0; last--) {
      const other = this.int(0, last);
      [copy[last], copy[other]] = [copy[other], copy[last]];
    }
    return copy;
  }

  bytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      this.#need(1);
      const buffer = this.#buffer;
      let at = this.#offset;
      while (filled < length && at < buffer.length) bytes[filled++] = buffer[at++];
      this.#offset = at;
    }
    return bytes;
  }

  #word(): number {
    this.#need(4);
    const buffer = this.#buffer;
    const at = this.#offset;
    this.#offset += 4;
    return (buffer[at] | (buffer[at + 1] << 8) | (buffer[at + 2] << 16) | (buffer[at + 3] << 24)) >>> 0;
  }

  #need(length: number): void {
    if (this.#offset + length <= this.#buffer.length) return;
    this.#buffer = this.#refill();
    this.#offset = 0;
  }
}

/** Draws from the system's generator, in batches because each call to it costs microseconds. */
export function systemRandom(): Random {
  const batch = new Uint8Array(4096);
  return new BufferedRandom(() => crypto.getRandomValues(batch));
}

/** A repeatable stream: the ChaCha20 key stream of a 32-byte key and a nonce of 12 or 24 bytes. */
export function seededRandom(key: Uint8Array, nonce: Uint8Array = new Uint8Array(12)): Random {
  const cipher = nonce.length === 24 ? xchacha20 : chacha20;
  let counter = 0;
  return new BufferedRandom(() => {
    // The first batch is just enough for a picture with the default settings.
    const blocks = counter === 0 ? 9 : 16;
    const batch = new Uint8Array(blocks * 64);
    cipher(key, nonce, batch, batch, counter);
    counter += blocks;
    return batch;
  });
}
