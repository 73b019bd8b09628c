import { createHash } from "node:crypto";
import { argon2id } from "@noble/hashes/argon2.js";
import fc from "fast-check";

/** Whether a nonce solves a puzzle, by node:crypto and the format in docs/work.md alone. */
export function referenceSolves({ seed, bits }, index, nonce) {
  const message = Buffer.alloc(52);
  message.write(`postern-pow1${seed}`);
  message.writeUInt32BE(index, 44);
  message.writeUInt32BE(nonce, 48);
  return createHash("sha256").update(message).digest().readUInt32BE(28) % 2 ** bits === 0;
}

export function referenceNonce(work, index, from = index * 2 ** 25) {
  let nonce = from;
  while (!referenceSolves(work, index, nonce)) nonce++;
  return nonce;
}

export const encodeAnswer = (nonces) => nonces.map((nonce) => nonce.toString(36)).join(".");

/** The answer made of each puzzle's first solution. */
export const referenceAnswer = (work) =>
  encodeAnswer(Array.from({ length: work.puzzles }, (_, index) => referenceNonce(work, index)));

export const anySeed = fc
  .uint8Array({ minLength: 16, maxLength: 16 })
  .map((bytes) => Buffer.from(bytes).toString("hex"));

/** Small work: many easy puzzles, or a few that outlast one run of the kernel. */
export const anyWork = fc
  .tuple(
    anySeed,
    fc.oneof(
      fc.record({ puzzles: fc.integer({ min: 1, max: 128 }), bits: fc.integer({ min: 1, max: 6 }) }),
      fc.record({ puzzles: fc.integer({ min: 1, max: 2 }), bits: fc.integer({ min: 7, max: 14 }) }),
    ),
  )
  .map(([seed, size]) => ({ algorithm: "sha256", seed, ...size }));

export const fixedWork = (puzzles, bits) => ({
  algorithm: "sha256",
  puzzles,
  bits,
  seed: "0123456789abcdef".repeat(2),
});

export const fixedArgon2Work = (puzzles, bits, memory = 8) => ({
  ...fixedWork(puzzles, bits),
  algorithm: "argon2id",
  memory,
});

export const anyArgon2Work = fc.record({
  algorithm: fc.constant("argon2id"),
  seed: anySeed,
  puzzles: fc.integer({ min: 1, max: 6 }),
  bits: fc.integer({ min: 1, max: 3 }),
  memory: fc.integer({ min: 8, max: 16 }),
});

/** Whether a nonce solves a memory-hard puzzle, by @noble/hashes and the format in docs/work.md alone. */
export function referenceArgon2Solves({ seed, bits, memory }, index, nonce) {
  const tag = argon2id(`postern-pow2:${index}:${nonce}`, seed, { t: 1, p: 1, m: memory, dkLen: 32 });
  return Buffer.from(tag).readUInt32BE(28) % 2 ** bits === 0;
}

/** Each puzzle's first nonce that solves it or, where `solved` says no, that fails it. */
export const referenceArgon2Nonces = (work, solved = (_index) => true) =>
  Array.from({ length: work.puzzles }, (_, index) => {
    let nonce = 0;
    while (referenceArgon2Solves(work, index, nonce) !== solved(index)) nonce++;
    return nonce;
  });

/** A memory-hard answer with a true proof, whatever its nonces. */
export function referenceArgon2Answer(work, nonces = encodeAnswer(referenceArgon2Nonces(work))) {
  const seed = createHash("sha256").update(`postern-pow2:${work.seed}:${nonces}`).digest("hex").slice(0, 32);
  return `${nonces}:${referenceAnswer({ puzzles: 4, bits: Math.ceil(Math.log2(work.memory)) + 9, seed })}`;
}
