import { WORKER_SOURCE } from "./generated/worker-source.ts";
import { MAX_DEFAULT_THREADS } from "./pool.ts";
import type { PoolOptions, PoolWorker } from "./pool-types.ts";

/** Gives a Node thread the `self` of a Web Worker. */
const NODE_PRELUDE = `const { parentPort: self } = process.getBuiltinModule("node:worker_threads");`;

function spawnThread(): PoolWorker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  // Without the parent's flags, whose loaders would only slow the start.
  const thread = new Worker(NODE_PRELUDE + WORKER_SOURCE, { eval: true, execArgv: [] });
  const worker = {
    onmessage: null as ((event: { data: unknown }) => void) | null,
    onerror: null as (() => void) | null,
    postMessage: (message: unknown) => thread.postMessage(message),
    terminate: () => void thread.terminate(),
  };
  thread.on("message", (data) => worker.onmessage?.({ data }));
  thread.on("error", () => worker.onerror?.());
  return worker;
}

let blobUrl: string | undefined;

function spawnWebWorker(): PoolWorker {
  blobUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  return new Worker(blobUrl);
}

/** How this runtime starts workers. Node's modules are not imported, so that bundlers for browsers never see them. */
export function runtimeWorkers(): Pick<PoolOptions, "spawn" | "threads"> {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  if (!os) return { spawn: spawnWebWorker };
  return { spawn: spawnThread, threads: Math.min(os.availableParallelism(), MAX_DEFAULT_THREADS) };
}
