import { createHash } from "node:crypto";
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
