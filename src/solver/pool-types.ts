import type { Argon2 } from "./argon2/puzzle.ts";
import type { Work } from "./puzzle.ts";

/** Options of `solveWork`. */
export interface SolveWorkOptions {
  /** The most workers to start; with 0, the calling thread works in short slices. Default: one a core, up to 8. */
  threads?: number;
  /** Stops the work and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each puzzle with the share that is solved, up to 1. */
  onProgress?(fraction: number): void;
}

/** @internal As much of a Web Worker as the pool uses. */
export type PoolWorker = Pick<Worker, "onmessage" | "onerror" | "terminate"> & { postMessage(message: unknown): void };

/** @internal */
export interface PoolOptions extends SolveWorkOptions {
  /** Starts a worker that runs worker-browser.ts. */
  spawn?(): PoolWorker;
  /** Gives Argon2id for this thread where WebAssembly cannot be compiled. Without it, such work is refused there. */
  loadPlainArgon2?(): Promise<Argon2>;
}

/** @internal Finds a puzzle's nonce on this thread. */
export type FindHere = (work: Work, index: number, signal?: AbortSignal) => Promise<number>;

/** @internal Solves the puzzles in workers and joins their nonces. What they cannot do is left to `findHere`. */
export type RunPool = (work: Work, options: PoolOptions, findHere?: FindHere) => Promise<string>;

/** @internal WebAssembly for all workers. Without a module, each compiles its own. */
export type Compiled = { module?: WebAssembly.Module };
