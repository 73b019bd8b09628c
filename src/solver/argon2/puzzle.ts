// A memory-hard puzzle, as docs/work.md defines it.
import type { Work } from "../puzzle.ts";

export type Argon2Work = Required<Work>;

/**
 * The last four bytes, big-endian, of a 32-byte Argon2id tag: version 0x13, one pass, one lane, `memory` KiB.
 * The password and the salt are ASCII text.
 */
export type Argon2 = (password: string, salt: string, memory: number) => number;

/** Makes one try. */
export const solvesArgon2 = (argon2: Argon2, work: Argon2Work, index: number, nonce: number): boolean =>
  argon2(`postern-pow2:${index}:${nonce}`, work.seed, work.memory) << (32 - work.bits) === 0;

/** The first nonce that solves a puzzle. Blocks the thread until it is found. */
export function findArgon2Nonce(argon2: Argon2, work: Argon2Work, index: number): number {
  let nonce = 0;
  while (!solvesArgon2(argon2, work, index, nonce)) nonce++;
  return nonce;
}
