import type { Argon2 } from "./argon2/puzzle.ts";
import { type SolveWorkOptions, solvePuzzles } from "./pool.ts";
import { MAX_BITS, MAX_MEMORY, MAX_PUZZLES, MIN_MEMORY, type Work } from "./puzzle.ts";
import { runtimeWorkers } from "./spawn.ts";

export type { SolveWorkOptions, Work };

function fail(field: string, problem: string): never {
  throw new TypeError(`solveWork(): "${field}" ${problem}`);
}

function checkInteger(field: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  return fail(field, `must be a whole number from ${min} to ${max}`);
}

function readWork(work: unknown): Work {
  if (typeof work !== "object" || work === null)
    fail("challenge", "must be an issued proof of work, with a work field");
  const { algorithm, puzzles, bits, seed, memory } = work as Record<string, unknown>;
  if (algorithm !== "sha256" && algorithm !== "argon2id")
    fail("work.algorithm", "is unknown. This version solves sha256 and argon2id");
  if (typeof seed !== "string" || !/^[0-9a-f]{32}$/.test(seed)) fail("work.seed", "must be 32 hexadecimal digits");
  return {
    algorithm,
    puzzles: checkInteger("work.puzzles", puzzles, 1, MAX_PUZZLES),
    bits: checkInteger("work.bits", bits, 1, MAX_BITS),
    seed,
    ...(algorithm === "argon2id" && { memory: checkInteger("work.memory", memory, MIN_MEMORY, MAX_MEMORY) }),
  };
}

const loadPlainArgon2 = async (): Promise<Argon2> => (await import("./argon2/plain.ts")).plainArgon2;

/**
 * Solves an issued proof of work, in Node or in a browser, and gives the answer to send with its token.
 * Rejects with a TypeError if the challenge holds no work that this version can do, and with an Error if the work is
 * memory-hard and the page may not use WebAssembly.
 *
 * @example
 * ```ts
 * import { solveWork } from "postern/solver";
 *
 * const challenge = await (await fetch("https://example.com/captcha")).json();
 * const answer = await solveWork(challenge, { signal: AbortSignal.timeout(30_000) });
 * ```
 */
export async function solveWork(
  challenge: { readonly [field: string]: unknown } | { work: Work },
  options: SolveWorkOptions = {},
): Promise<string> {
  const work = readWork(challenge?.work);
  const runtime = runtimeWorkers();
  const { threads = runtime.threads, signal, onProgress } = options;
  if (threads !== undefined) checkInteger("threads", threads, 0, 1024);
  // Plain JavaScript takes ten times as long. A page should learn that at once, and offer another kind.
  const fallback = "document" in globalThis ? {} : { loadPlainArgon2 };
  return solvePuzzles(work, { threads, signal, onProgress, spawn: runtime.spawn, ...fallback });
}
