import { answerChecker } from "../../solver/check.ts";
import type { Work } from "../../solver/puzzle.ts";
import { findNonce } from "../../solver/search.ts";
import { readNonces, writeNonces } from "./nonces.ts";

const solvesAll = /* @__PURE__ */ answerChecker();

/** Solvers give rising nonces, so a search is seldom needed. */
function hasRepeat(nonces: number[]): boolean {
  let highest = nonces[0];
  for (let index = 1; index < nonces.length; index++) {
    if (nonces[index] > highest) highest = nonces[index];
    else if (nonces.indexOf(nonces[index]) < index) return true;
  }
  return false;
}

export function judgeSha256(work: Work, answer: string): boolean {
  const nonces = readNonces(answer, work.puzzles);
  return nonces !== undefined && !hasRepeat(nonces) && solvesAll(work, nonces);
}

export const answerSha256 = (work: Work): string => writeNonces(work.puzzles, (index) => findNonce(work, index));
