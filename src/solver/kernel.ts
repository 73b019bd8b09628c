// The search loop, in WebAssembly SIMD.
import { NONCE_WORD } from "./puzzle.ts";
import { countingFrom, emitRounds, LANES } from "./rounds.ts";
import * as wasm from "./wasm.ts";

/**
 * Takes the block's 16 words, whose nonce is the first to try, then the nonce to stop at and a mask of the bits that
 * must be zero. Gives the first nonce of the first group that holds a solution, or else the nonce to stop at.
 */
export type Kernel = (...wordsEndAndMask: number[]) => number;

const END_PARAMETER = 16;
const PARAMETERS = 18;

export function emitKernel(): Uint8Array<ArrayBuffer> {
  const { setup, misses, vectors } = emitRounds(PARAMETERS, { [NONCE_WORD]: countingFrom(NONCE_WORD) });
  const nonce = wasm.getLocal(NONCE_WORD);
  // A lane that is all zero is a solution: return the nonce. Otherwise step on, and loop until the end.
  const loop = [
    [nonce, misses, wasm.ALL_TRUE, wasm.I32_EQUALS_ZERO, wasm.BRANCH_IF, 1],
    [wasm.integer(LANES), wasm.I32_ADD, wasm.setLocal(NONCE_WORD)],
    [nonce, wasm.getLocal(END_PARAMETER), wasm.I32_NOT_EQUAL, wasm.BRANCH_IF, 0],
  ];
  return wasm.assemble(PARAMETERS, vectors, [setup, wasm.LOOP, loop, wasm.END, nonce]);
}

let kernel: Kernel | null | undefined;

/**
 * The kernel, compiled on first use unless it is given as `compiled`.
 * Null where WebAssembly or its SIMD is missing or blocked.
 */
export function loadKernel(compiled?: WebAssembly.Module): Kernel | null {
  try {
    if (kernel === undefined)
      kernel = new WebAssembly.Instance(compiled ?? new WebAssembly.Module(emitKernel())).exports.f as Kernel;
  } catch {
    kernel = null;
  }
  return kernel;
}
