// A worker's entry. It asks for a puzzle with an empty list, and for each further one by sending a solution.
import { type Argon2Work, findArgon2Nonce } from "./argon2/puzzle.ts";
import { wasmArgon2 } from "./argon2/wasm.ts";
import { emitKernel, loadKernel } from "./kernel.ts";
import type { Compiled } from "./pool.ts";
import { findNonce } from "./search.ts";

/** Memory-hard work brings its WebAssembly along, which keeps this script small for everyone else. */
type Job = Argon2Work & { wasm?: BufferSource };
type Find = (index: number) => number;

/** Compiles the job's WebAssembly unless it is `given`. If nothing at all is given, the other workers wait for it. */
function prepare(job: Job, given: Compiled | undefined): Find {
  let module = given?.module;
  try {
    module ??= new WebAssembly.Module(job.wasm ?? emitKernel());
    if (!given) self.postMessage({ module });
  } catch {
    self.postMessage({});
  }
  if (!job.wasm) return (index) => findNonce(job, index, loadKernel(module));
  // Without a module this throws, and the pool takes the work back.
  const argon2 = wasmArgon2(new WebAssembly.Instance(module as WebAssembly.Module));
  return (index) => findArgon2Nonce(argon2, job, index);
}

/** A worker serves one job. */
let find: Find | undefined;

self.onmessage = ({ data: [job, index, given] }: MessageEvent<[Job, number, Compiled?]>) => {
  find ??= prepare(job, given);
  self.postMessage([index, find(index)]);
};
self.postMessage([]);
