import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { hkdf } from "@noble/hashes/hkdf.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { fromBase64Url, toBase64Url } from "../core/base64.ts";
import { type Random, seededRandom, systemRandom } from "../core/random.ts";

export const MAX_TOKEN_LENGTH = 4096;

// A token is the URL-safe Base64 of: version, purpose, nonce, cipher text, tag. The first two are authenticated.
const VERSION = 1;
const PURPOSES = ["challenge", "pass", "csrf", "cookie", "return"] as const;
const HEADER = 2;
const NONCE = 24;
const TAG = 16;

export type Purpose = (typeof PURPOSES)[number];

export interface Opened {
  purpose: Purpose;
  /** Unique to the token. */
  id: string;
  text: string;
  /** A stream that depends on the token and the secret alone. */
  random(): Random;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Authenticated encryption of text into tokens. The first secret seals; all of them open. */
export class Sealer {
  readonly #keys: { seal: Uint8Array; render: Uint8Array }[];
  readonly #random = systemRandom();

  /** `scope` goes into the keys, so that gates which keep separate records never accept each other's tokens. */
  constructor(secrets: readonly string[], scope: string) {
    this.#keys = secrets.map((secret) => {
      const keys = hkdf(sha256, encoder.encode(secret), encoder.encode("postern/1"), encoder.encode(scope), 64);
      return { seal: keys.slice(0, 32), render: keys.slice(32) };
    });
  }

  seal(purpose: Purpose, text: string): { token: string; random(): Random } {
    const [keys] = this.#keys;
    const plain = encoder.encode(text);
    const nonce = this.#random.bytes(NONCE);
    const header = Uint8Array.of(VERSION, PURPOSES.indexOf(purpose));
    const bytes = new Uint8Array(HEADER + NONCE + plain.length + TAG);
    bytes.set(header);
    bytes.set(nonce, HEADER);
    bytes.set(xchacha20poly1305(keys.seal, nonce, header).encrypt(plain), HEADER + NONCE);
    const token = toBase64Url(bytes);
    if (token.length > MAX_TOKEN_LENGTH) {
      throw new RangeError(`The sealed state and data make a token longer than ${MAX_TOKEN_LENGTH} characters`);
    }
    return { token, random: () => seededRandom(keys.render, nonce) };
  }

  /** Gives undefined for anything but an untouched token of ours. */
  open(token: unknown): Opened | undefined {
    if (typeof token !== "string" || token.length > MAX_TOKEN_LENGTH) return undefined;
    const bytes = fromBase64Url(token);
    if (!bytes || bytes.length < HEADER + NONCE + TAG || bytes[0] !== VERSION) return undefined;
    const nonce = bytes.subarray(HEADER, HEADER + NONCE);
    for (const keys of this.#keys) {
      let plain: Uint8Array;
      try {
        plain = xchacha20poly1305(keys.seal, nonce, bytes.subarray(0, HEADER)).decrypt(bytes.subarray(HEADER + NONCE));
      } catch {
        continue;
      }
      return {
        purpose: PURPOSES[bytes[1]],
        id: toBase64Url(nonce.subarray(0, 15)),
        text: decoder.decode(plain),
        random: () => seededRandom(keys.render, nonce),
      };
    }
    return undefined;
  }
}
