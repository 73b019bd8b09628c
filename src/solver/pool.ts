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
}

const START_UP_MS = 4000;
export const MAX_DEFAULT_THREADS = 8;

/** @internal Solves the puzzles in workers and gives the answer. What they cannot do is done on this thread. */
export async function solvePuzzles(work: Work, options: PoolOptions = {}): Promise<string> {
  const { signal, onProgress, spawn } = options;
  const { threads = Math.min(globalThis.navigator?.hardwareConcurrency || 2, MAX_DEFAULT_THREADS) } = options;
  const { algorithm, puzzles } = work;
  if (algorithm !== "sha256") throw new TypeError("Unknown proof-of-work algorithm: update the solver");
  signal?.throwIfAborted();

  const nonces: string[] = [];
  const workers: PoolWorker[] = [];
  let taken = 0;
  let solved = 0;
  let silence: ReturnType<typeof setTimeout> | undefined;
  let leave!: () => void;
  const record = (index: number, nonce: number): void => {
    nonces[index] = nonce.toString(36);
    solved++;
    onProgress?.(solved / puzzles);
  };

  try {
    await new Promise<void>((resolve, reject) => {
      leave = () => resolve();
      signal?.addEventListener("abort", leave);
      silence = setTimeout(leave, START_UP_MS);
      try {
        while (spawn && workers.length < Math.min(threads, puzzles)) {
          const worker = spawn();
          workers.push(worker);
          worker.onerror = leave;
          worker.onmessage = ({ data }: MessageEvent<[] | [number, number]>) => {
            clearTimeout(silence);
            if (taken < puzzles) worker.postMessage([work, taken++]);
            try {
              if (data.length) record(...data);
            } catch (error) {
              reject(error);
            }
            if (solved === puzzles) leave();
          };
        }
      } catch {
        // Those that did start can do it all.
      }
      if (!workers.length) leave();
    });
  } finally {
    clearTimeout(silence);
    signal?.removeEventListener("abort", leave);
    for (const worker of workers) {
      worker.onmessage = null;
      worker.terminate();
    }
  }

  signal?.throwIfAborted();
  for (let index = 0; index < puzzles; index++) {
    if (!nonces[index]) record(index, await (await import("./slices.ts")).findInSlices(work, index, signal));
  }
  return nonces.join(".");
}
