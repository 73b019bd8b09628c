// A worker's entry. It asks for a puzzle with an empty list, and for each further one by sending a solution.
import { type Argon2, type Argon2Work, findArgon2Nonce } from "./argon2/puzzle.ts";
import { wasmArgon2 } from "./argon2/wasm.ts";
import { findNonce } from "./search.ts";

/** Memory-hard work brings its WebAssembly along, which keeps this script small for everyone else. */
type Job = Argon2Work & { wasm?: BufferSource };

let argon2: Argon2 | undefined;

function find(job: Job, index: number): number {
  if (!job.wasm) return findNonce(job, index);
  argon2 ??= wasmArgon2(new WebAssembly.Instance(new WebAssembly.Module(job.wasm)));
  return findArgon2Nonce(argon2, job, index);
}

self.onmessage = ({ data: [job, index] }: MessageEvent<[Job, number]>) => self.postMessage([index, find(job, index)]);
self.postMessage([]);
