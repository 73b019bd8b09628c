import { bytesToHex } from "@noble/hashes/utils.js";
import type { Challenge } from "../core/challenge.ts";
import { optionChecker } from "../core/options.ts";
import { SERVER } from "../locales/en.ts";
import { MAX_BITS, MAX_PUZZLES, puzzleTest, type Work } from "../solver/puzzle.ts";
import { findNonce } from "../solver/search.ts";

/** Options of {@link work}. A pass costs `puzzles` × 2^`bits` hashes on average. */
export interface WorkOptions {
  /** The `kind` in replies and verdicts. Default: `work`. */
  name?: string;
  /** How many puzzles, from 1 to 128. More of them make the time more even. Default: 32. */
  puzzles?: number;
  /** From 1 to 24. Each bit doubles the cost. Default: 18. */
  bits?: number;
}

/** Numbers in base 36 without leading zeros, between dots. */
const ANSWER = /^(?:0|[1-9a-z][0-9a-z]{0,6})(?:\.(?:0|[1-9a-z][0-9a-z]{0,6}))*$/;

function judge({ algorithm, puzzles, bits, seed }: Work, answer: string): boolean {
  if (algorithm !== "sha256" || !ANSWER.test(answer)) return false;
  const solves = puzzleTest(seed, bits);
  const seen: number[] = [];
  let at = 0;
  for (let index = 0; index < puzzles; index++, at++) {
    if (at >= answer.length) return false;
    // Read in place: split() and parseInt() would cost as much as the hashes.
    let nonce = 0;
    for (; at < answer.length && answer[at] !== "."; at++) {
      const code = answer.charCodeAt(at);
      nonce = nonce * 36 + (code < 97 ? code - 48 : code - 87);
    }
    if (nonce >= 2 ** 32 || seen.includes(nonce | 0) || !solves(index, nonce | 0)) return false;
    seen.push(nonce | 0);
  }
  return at > answer.length;
}

/** A proof of work: the visitor's browser spends processor time, and the visitor does nothing. */
export function work(options: WorkOptions = {}): Challenge {
  const check = optionChecker("work");
  check.keys(options, ["name", "puzzles", "bits"]);
  const puzzles = check.integer("puzzles", options.puzzles ?? 32, 1, MAX_PUZZLES);
  const bits = check.integer("bits", options.bits ?? 18, 1, MAX_BITS);

  return {
    name: check.name(options.name ?? "work"),
    needsScript: true,
    presentation: { view: "work", background: true },
    strength: puzzles * 2 ** bits,
    create({ random }) {
      const state = { algorithm: "sha256", puzzles, bits, seed: bytesToHex(random.bytes(16)) };
      return { state, prompt: SERVER.hiddenPrompt, show: { work: state } };
    },
    judge,
    solve: (state) =>
      Array.from({ length: state.puzzles }, (_, index) => findNonce(state, index).toString(36)).join("."),
  } satisfies Challenge<Work>;
}
