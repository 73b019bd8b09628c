import type { Work } from "./puzzle.ts";
import { startSearch } from "./search.ts";

const SLICE_MS = 8;

/** Lets other tasks run. A timer would add 4 ms to each slice, and a second in a background tab. */
function pause(): Promise<void> {
  // Cloudflare Workers have no channels before a compatibility date in 2025.
  if (!globalThis.MessageChannel) return new Promise((resolve) => setTimeout(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Repeats `step` until it gives a nonce, without holding up this thread. Rejects once `signal` aborts. */
export async function repeatInSlices(step: () => number | undefined, signal?: AbortSignal): Promise<number> {
  for (;;) {
    await pause();
    signal?.throwIfAborted();
    const deadline = performance.now() + SLICE_MS;
    do {
      const nonce = step();
      if (nonce !== undefined) return nonce;
    } while (performance.now() < deadline);
  }
}

/** Solves a SHA-256 puzzle on this thread. */
export const findInSlices = (work: Work, index: number, signal?: AbortSignal): Promise<number> =>
  repeatInSlices(startSearch(work, index), signal);
