// A site behind the default auto(), on a simulated clock. The gate is real, but it takes every answer as right: each
// client is charged the price of its challenge instead of paying it.
import { auto, createGate, type Gate, type IssuedChallenge, type RefusalError } from "postern";
import { SECRET } from "../harness.ts";

export const HOUR = 3600;

/** What one core does in a second: SHA-256 hashes, and MiB of Argon2id. */
export interface Speed {
  sha256: number;
  argon2id: number;
}

export const SPEEDS = {
  /** Our WebAssembly. */
  browser: { sha256: 19e6, argon2id: 1800 },
  /** SHA-256 in C for AVX-512. Argon2id at the best rate seen for our WebAssembly, which beats ready-made native code. */
  native: { sha256: 97e6, argon2id: 2000 },
  /** Argon2id written for AVX-512 too. */
  tuned: { sha256: 97e6, argon2id: 6300 },
};

/** The SHA-256 proof in front of memory-hard work. */
const ARGON2_PROOF_HASHES = 2 ** 21;
/** A trained model reads a picture in this many seconds. */
const READING_SECONDS = 0.0003;

/** Core-seconds to answer a challenge. */
export function priceOf({ work }: IssuedChallenge, speed: Speed): number {
  if (!work) return READING_SECONDS;
  const tries = work.puzzles * 2 ** work.bits;
  if (!work.memory) return tries / speed.sha256;
  return (tries * work.memory) / 1024 / speed.argon2id + ARGON2_PROOF_HASHES / speed.sha256;
}

/** Something that acts once in every simulated second. */
export type Actor = () => Promise<void>;

export class Site {
  /** Seconds since 1970. */
  time: number;
  #gate!: Gate;

  /** `hour` is the time of day, in UTC, at which the simulation begins. */
  constructor(hour = 0) {
    this.time = Date.UTC(2030, 0, 7, hour) / 1000;
    this.restart();
  }

  /** A new gate on an empty memory store. */
  restart(): void {
    const ladder = auto();
    const challenge = { ...ladder, challenges: ladder.challenges.map((kind) => ({ ...kind, judge: () => true })) };
    this.#gate = createGate({ secret: SECRET, challenge, now: () => this.time * 1000 });
  }

  /** A challenge, or the seconds until it is worth asking again. */
  ask(ip: string, kind?: string): Promise<IssuedChallenge | number> {
    return this.#gate
      .issue({ kind, client: { ip }, inline: false })
      .catch((error: RefusalError) => error.retryAfter ?? 1);
  }

  async answer({ token }: IssuedChallenge): Promise<boolean> {
    return (await this.#gate.solve({ token, answer: "right" })).ok;
  }

  async run(seconds: number, ...actors: Actor[]): Promise<void> {
    for (const end = this.time + seconds; this.time < end; this.time++) for (const act of actors) await act();
  }
}

/** The address of client `index`, each in a /24 of its own. */
export const spreadAddress = (first: number, index: number): string =>
  `${first}.${(index >> 8) & 255}.${index & 255}.1`;
