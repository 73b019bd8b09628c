// The SHA-256 proof that ends a memory-hard answer. The server checks it first, so that it runs Argon2id only for a
// sender who has spent more than that costs.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Work } from "../puzzle.ts";
import type { Argon2Work } from "./puzzle.ts";

/** Stands between an answer's nonces and its proof. */
export const PROOF_SEPARATOR = ":";
export const PROOF_PUZZLES = 4;

/** At least 2,048 hashes for each KiB. In native code, that takes as long as 43 Argon2id tries. */
export const proofBits = (memory: number): number => 32 - Math.clz32(memory - 1) + 9;

/** The proof's puzzles. They depend on every nonce, so one proof serves one answer to one challenge. */
export function proofFor({ seed, memory }: Argon2Work, nonces: string): Work {
  const digest = sha256(new TextEncoder().encode(`postern-pow2:${seed}:${nonces}`));
  return {
    algorithm: "sha256",
    puzzles: PROOF_PUZZLES,
    bits: proofBits(memory),
    seed: bytesToHex(digest.subarray(0, 16)),
  };
}
