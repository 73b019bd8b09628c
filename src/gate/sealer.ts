import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { hkdf } from "@noble/hashes/hkdf.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { fromBase64Url, toBase64Url } from "../core/base64.ts";
import { type Random, seededRandom, systemRandom } from "../core/random.ts";

const MAX_TOKEN_LENGTH = 4096;

// A token is the URL-safe Base64 of: version, purpose, nonce, cipher text, tag. The first two are authenticated.
const VERSION = 1;
const PURPOSES = ["challenge", "pass", "csrf", "cookie", "return", "shield-return"] as const;
const HEADER = 2;
const NONCE = 24;
const TAG = 16;

type Purpose = (typeof PURPOSES)[number];

interface Opened {
  purpose: Purpose;
  /** Unique to the token. */
  id: string;
  text: string;
  /** A stream that depends on the token and the secret alone. */
  random(): Random;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

// Sealing and opening are synchronous, so they can share these buffers, and nothing that they return points into them.
// New buffers for each token would cost more than the cipher, on the path that `npm run bench work` measures.
// The offset of 2 puts the cipher text on a word boundary.
const sealed = new Uint8Array(2 + (MAX_TOKEN_LENGTH * 3) / 4).subarray(2);
const header = sealed.subarray(0, HEADER);
const nonce = sealed.subarray(HEADER, HEADER + NONCE);
const idBytes = nonce.subarray(0, 15);
const plain = new Uint8Array(sealed.length - HEADER - NONCE - TAG);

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
    const { read, written } = encoder.encodeInto(text, plain);
    if (read < text.length) {
      throw new RangeError(`The sealed state and data make a token longer than ${MAX_TOKEN_LENGTH} characters`);
    }
    const fresh = this.#random.bytes(NONCE);
    header[0] = VERSION;
    header[1] = PURPOSES.indexOf(purpose);
    nonce.set(fresh);
    const end = HEADER + NONCE + written + TAG;
    xchacha20poly1305(keys.seal, nonce, header).encrypt(
      plain.subarray(0, written),
      sealed.subarray(HEADER + NONCE, end),
    );
    return { token: toBase64Url(sealed.subarray(0, end)), random: () => seededRandom(keys.render, fresh) };
  }

  /** Gives undefined for anything but an untouched token of ours. */
  open(token: unknown): Opened | undefined {
    if (typeof token !== "string" || token.length > MAX_TOKEN_LENGTH) return undefined;
    const bytes = fromBase64Url(token);
    if (!bytes || bytes.length < HEADER + NONCE + TAG || bytes[0] !== VERSION) return undefined;
    sealed.set(bytes);
    const body = sealed.subarray(HEADER + NONCE, bytes.length);
    const text = plain.subarray(0, body.length - TAG);
    for (const keys of this.#keys) {
      try {
        xchacha20poly1305(keys.seal, nonce, header).decrypt(body, text);
      } catch {
        continue;
      }
      return {
        purpose: PURPOSES[bytes[1]],
        id: toBase64Url(idBytes),
        text: decoder.decode(text),
        random: () => seededRandom(keys.render, Uint8Array.from(bytes.subarray(HEADER, HEADER + NONCE))),
      };
    }
    return undefined;
  }
}
