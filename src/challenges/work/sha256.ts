import { puzzleTest, type Work } from "../../solver/puzzle.ts";
import { findNonce } from "../../solver/search.ts";
import { readNonces, writeNonces } from "./nonces.ts";

export function judgeSha256({ puzzles, bits, seed }: Work, answer: string): boolean {
  const solves = puzzleTest(seed, bits);
  const nonces = readNonces(answer, puzzles);
  return nonces?.every((nonce, index) => nonces.indexOf(nonce) === index && solves(index, nonce)) ?? false;
}

export const answerSha256 = (work: Work): string => writeNonces(work.puzzles, (index) => findNonce(work, index));
