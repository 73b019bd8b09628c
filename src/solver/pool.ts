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

/** What a worker sends: an empty list once it has started, what it has compiled, and each index with its nonce. */
type WorkerMessage = [] | Compiled | [index: number, nonce: number];

const START_UP_MS = 4000;
export const MAX_DEFAULT_THREADS = 8;

/**
 * True in WebKit, the only engine whose errors have a `line`. It optimises WebAssembly slowly, and anew for each worker
 * that compiles it. Others must not share: Firefox reports a CSP violation when a module passes through the page.
 */
const sharesModule = (): boolean => "line" in new Error();

/** @internal Gives the answer to work of either algorithm. */
export async function solvePuzzles(work: Work, options: PoolOptions = {}): Promise<string> {
  if (work.algorithm === "sha256") return runPool(work, options);
  // The pool is passed in: an import would move it to a shared file, and cost every page a further request.
  return (await import("./argon2/solve.ts")).solveArgon2(work, options, runPool);
}

const findSha256Here: FindHere = async (...puzzle) => (await import("./slices.ts")).findInSlices(...puzzle);

const runPool: RunPool = async (work, options, findHere = findSha256Here) => {
  const { signal, onProgress, spawn } = options;
  const { threads = Math.min(globalThis.navigator?.hardwareConcurrency || 2, MAX_DEFAULT_THREADS) } = options;
  const { puzzles } = work;
  signal?.throwIfAborted();

  const nonces: string[] = [];
  const workers: PoolWorker[] = [];
  const idle: PoolWorker[] = [];
  // While this is undefined, one worker compiles and the others wait for its module.
  let compiled: Compiled | undefined = sharesModule() ? undefined : {};
  let taken = 0;
  let solved = 0;
  let silence: ReturnType<typeof setTimeout> | undefined;
  let leave!: () => void;
  const record = (index: number, nonce: number): void => {
    nonces[index] = nonce.toString(36);
    solved++;
    onProgress?.(solved / puzzles);
  };
  const receive = (worker: PoolWorker, message: WorkerMessage): void => {
    if (Array.isArray(message)) {
      idle.push(worker);
      if (message.length) record(...message);
    } else compiled = message;
    // A solution ends the wait too, in case the module could not be delivered.
    while (idle.length && taken < (compiled || solved ? puzzles : 1))
      idle.pop()?.postMessage([work, taken++, compiled]);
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
          worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
            clearTimeout(silence);
            try {
              receive(worker, data);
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
    if (!nonces[index]) record(index, await findHere(work, index, signal));
  }
  return nonces.join(".");
};
