// Checks an answer's SHA-256 puzzles, four at a time where WebAssembly SIMD is allowed.
import { blockFor, INDEX_WORD, NONCE_WORD, puzzleTest, type Work } from "./puzzle.ts";
import { countingFrom, emitRounds, LANES } from "./rounds.ts";
import * as wasm from "./wasm.ts";

/** Whether each nonce solves the puzzle at its index. */
type Check = (work: Work, nonces: readonly number[]) => boolean;

/**
 * Takes the first puzzle's block, the nonces of the next three, and a mask of the bits that must be zero. Gives a bit
 * for each puzzle that is not solved, the lowest for the first.
 */
type CheckKernel = (...wordsNoncesAndMask: number[]) => number;

/** The parameter that holds each lane's nonce. */
const NONCE_PARAMETERS = [NONCE_WORD, 16, 17, 18];
const PARAMETERS = 20;

/** Compiling takes as long as checking a few thousand answers, which a short-lived process would never win back. */
const ANSWERS_BEFORE_COMPILING = 2000;

function emitCheckKernel(): Uint8Array<ArrayBuffer> {
  const zeros = [wasm.integer(0), wasm.SPLAT];
  const nonces = NONCE_PARAMETERS.map((parameter, lane) => [wasm.getLocal(parameter), wasm.REPLACE_LANE, lane]);
  const varying = { [INDEX_WORD]: countingFrom(INDEX_WORD), [NONCE_WORD]: [zeros, nonces] };
  const { setup, misses, vectors } = emitRounds(PARAMETERS, varying);
  return wasm.assemble(PARAMETERS, vectors, [setup, misses, zeros, wasm.NOT_EQUAL, wasm.BITMASK]);
}

export const plainCheck: Check = ({ seed, bits }, nonces) => {
  const solves = puzzleTest(seed, bits);
  return nonces.every((nonce, index) => solves(index, nonce));
};

/** Throws where WebAssembly or its SIMD is missing or blocked. */
export function compileCheck(): Check {
  const kernel = new WebAssembly.Instance(new WebAssembly.Module(emitCheckKernel())).exports.f as CheckKernel;
  return ({ seed, bits }, nonces) => {
    const parameters = blockFor(seed);
    parameters.push(0, 0, 0, (1 << bits) - 1);
    for (let first = 0; first < nonces.length; first += LANES) {
      const lanes = Math.min(LANES, nonces.length - first);
      parameters[INDEX_WORD] = first;
      for (let lane = 0; lane < lanes; lane++) parameters[NONCE_PARAMETERS[lane]] = nonces[first + lane];
      if (kernel(...parameters) & ((1 << lanes) - 1)) return false;
    }
    return true;
  };
}

/** A check that starts in plain JavaScript, and changes to WebAssembly once it has been used often. */
export function answerChecker(): Check {
  let check = plainCheck;
  let answers = 0;
  return (work, nonces) => {
    if (++answers === ANSWERS_BEFORE_COMPILING) {
      try {
        check = compileCheck();
      } catch {
        // The plain check gives the same results.
      }
    }
    return check(work, nonces);
  };
}
