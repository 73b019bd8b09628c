// A worker's entry. It asks for a puzzle with an empty list, and for each further one by sending a solution.
import type { Work } from "./puzzle.ts";
import { findNonce } from "./search.ts";

self.onmessage = ({ data: [work, index] }: MessageEvent<[Work, number]>) =>
  self.postMessage([index, findNonce(work, index)]);
self.postMessage([]);
