import type { FindHere, PoolOptions, RunPool } from "../pool.ts";
import type { Work } from "../puzzle.ts";
import { argon2Bytes, compileArgon2 } from "./compile.ts";
import { PROOF_PUZZLES, PROOF_SEPARATOR, proofFor } from "./proof.ts";
import { type Argon2Work, solvesArgon2 } from "./puzzle.ts";

/**
 * Solves the memory-hard puzzles and then their proof. Rejects if the work is of another algorithm, or if neither a
 * worker nor this thread can run Argon2id.
 */
export async function solveArgon2(given: Work, options: PoolOptions, runPool: RunPool): Promise<string> {
  if (given.algorithm !== "argon2id") throw new TypeError("Unknown proof-of-work algorithm: update the solver");
  const work = { ...(given as Argon2Work), wasm: argon2Bytes() };
  let solved = 0;
  const counting = { ...options, onProgress: () => options.onProgress?.(++solved / (work.puzzles + PROOF_PUZZLES)) };

  const findHere: FindHere = async (_, index, signal) => {
    const argon2 = (await compileArgon2()) ?? (await options.loadPlainArgon2?.());
    if (!argon2) throw new Error("Memory-hard work needs WebAssembly with SIMD, which is missing or blocked here");
    const { repeatInSlices } = await import("../slices.ts");
    let nonce = -1;
    return repeatInSlices(() => (solvesArgon2(argon2, work, index, ++nonce) ? nonce : undefined), signal);
  };

  const nonces = await runPool(work, counting, findHere);
  return nonces + PROOF_SEPARATOR + (await runPool(proofFor(work, nonces), counting));
}
