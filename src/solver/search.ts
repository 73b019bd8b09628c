import { type Kernel, loadKernel } from "./kernel.ts";
import { blockFor, INDEX_WORD, NONCE_WORD, puzzleTest, type Work } from "./puzzle.ts";

/** Where the search for a puzzle starts. An answer may not repeat a nonce, so each puzzle has a range of its own. */
export const firstNonce = (index: number): number => index << 25;

/** Starts on a puzzle. Each call of the result makes a short run of tries, and gives the nonce if it finds one. */
export function startSearch(
  { seed, bits }: Work,
  index: number,
  kernel: Kernel | null = loadKernel(),
): () => number | undefined {
  const solves = puzzleTest(seed, bits);
  const block = blockFor(seed);
  block[INDEX_WORD] = index;
  let nonce = firstNonce(index);
  return () => {
    // Runs are short for the kernel's sake too: engines switch to optimised code only between calls.
    const end = (nonce + (kernel ? 8192 : 256)) | 0;
    block[NONCE_WORD] = nonce;
    if (kernel) nonce = kernel(...block, end, (1 << bits) - 1);
    for (; nonce !== end; nonce = (nonce + 1) | 0) if (solves(index, nonce)) return nonce >>> 0;
    return undefined;
  };
}

/** The first nonce that solves a puzzle. Blocks the thread until it is found. */
export function findNonce(work: Work, index: number, kernel?: Kernel | null): number {
  const step = startSearch(work, index, kernel);
  for (;;) {
    const nonce = step();
    if (nonce !== undefined) return nonce;
  }
}
