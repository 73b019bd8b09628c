// Checks an answer's SHA-256 puzzles, four at a time where WebAssembly SIMD is allowed.
import { blockFor, INDEX_WORD, NONCE_WORD, puzzleTest, type Work } from "./puzzle.ts";
import { countingFrom, emitRounds, LANES } from "./rounds.ts";
import * as wasm from "./wasm.ts";

/** Whether each nonce solves the puzzle at its index. */
type Check = (work: Work, nonces: readonly number[]) => boolean;

/**
 * Takes the block's 16 words, an index to stop at that is a multiple of four, and a mask of the bits that must be zero.
 * Its memory holds a nonce for each index, which it replaces with the masked bits of that puzzle's hash.
 */
type CheckKernel = (...wordsEndAndMask: number[]) => number;

const END_PARAMETER = 16;
const PARAMETERS = 18;

/** Compiling takes as long as checking a few thousand answers, which a short-lived process would never win back. */
const ANSWERS_BEFORE_COMPILING = 2000;

function emitCheckKernel(): Uint8Array<ArrayBuffer> {
  const index = wasm.getLocal(INDEX_WORD);
  const address = [index, wasm.integer(Int32Array.BYTES_PER_ELEMENT), wasm.I32_MULTIPLY];
  const varying = { [INDEX_WORD]: countingFrom(INDEX_WORD), [NONCE_WORD]: [address, wasm.LOAD] };
  const { setup, misses, vectors } = emitRounds(PARAMETERS, varying);
  const loop = [
    [address, misses, wasm.STORE],
    [index, wasm.integer(LANES), wasm.I32_ADD, wasm.setLocal(INDEX_WORD)],
    [index, wasm.getLocal(END_PARAMETER), wasm.I32_NOT_EQUAL, wasm.BRANCH_IF, 0],
  ];
  return wasm.assemble(PARAMETERS, vectors, [setup, wasm.LOOP, loop, wasm.END, index], wasm.exportWithMemory());
}

export const plainCheck: Check = ({ seed, bits }, nonces) => {
  const solves = puzzleTest(seed, bits);
  return nonces.every((nonce, index) => solves(index, nonce));
};

/** Throws where WebAssembly or its SIMD is missing or blocked. */
export function compileCheck(): Check {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(emitCheckKernel()));
  const kernel = exports.f as CheckKernel;
  const memory = new Int32Array((exports.m as WebAssembly.Memory).buffer);
  return ({ seed, bits }, nonces) => {
    memory.set(nonces);
    const parameters = blockFor(seed);
    parameters.push(Math.ceil(nonces.length / LANES) * LANES, (1 << bits) - 1);
    kernel(...parameters);
    let misses = 0;
    for (let index = 0; index < nonces.length; index++) misses |= memory[index];
    return misses === 0;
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
