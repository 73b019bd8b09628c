import { once } from "node:events";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";
import { systemRandom } from "../../core/random.ts";
import {
  listPictures,
  type Manifest,
  manifestPath,
  POOL_VERSION,
  PoolError,
  picturesPath,
  readKey,
  readManifest,
  sealAnswer,
} from "./format.ts";
import { pictureMaker, type Recipe } from "./recipe.ts";

/** Positions in `Job.shared`. */
export const DONE = 0;
export const STOP = 1;

export interface Job {
  folder: string;
  key: Uint8Array;
  recipe: Recipe;
  count: number;
  shared: Int32Array;
}

interface FillOptions {
  folder: string;
  keyFile: string;
  recipe: Recipe;
  /** The number of pictures that the pool should end up with. */
  count: number;
  threads: number;
  /** The built form of worker.ts. */
  workerFile: URL;
  signal: AbortSignal;
  onProgress(pictures: number): void;
}

/** Opens the pool, or founds it, and gives its key. */
async function prepare({ folder, keyFile, recipe }: FillOptions): Promise<Uint8Array> {
  // One trial picture brings any impossible option to light before a file is written.
  const { prompt, show, answer } = await pictureMaker(recipe, systemRandom())();
  const existing = await readManifest(folder);
  if (existing && existing.kind !== recipe.kind) {
    throw new PoolError(`${folder} is a pool of the kind "${existing.kind}". Give that as --kind, or another folder`);
  }
  const stored = await readKey(keyFile, existing);
  const key = stored ?? crypto.getRandomValues(new Uint8Array(32));
  sealAnswer(key, answer);

  await mkdir(picturesPath(folder), { recursive: true });
  if (!stored) await writeFile(keyFile, `${Buffer.from(key).toString("hex")}\n`, { mode: 0o600, flag: "wx" });
  if (!existing) {
    const manifest: Manifest = {
      version: POOL_VERSION,
      kind: recipe.kind,
      prompt,
      show,
      keyCheck: sealAnswer(key, ""),
    };
    await writeFile(`${manifestPath(folder)}.part`, `${JSON.stringify(manifest, null, 2)}\n`);
    await rename(`${manifestPath(folder)}.part`, manifestPath(folder));
  }
  return key;
}

/** Draws pictures until the pool has `count` or `signal` aborts. Gives the number that it then has. */
export async function fillPool(options: FillOptions): Promise<number> {
  const { folder, recipe, signal, onProgress } = options;
  const key = await prepare(options);
  const before = (await listPictures(folder)).length;
  const missing = Math.max(0, options.count - before);
  const threads = Math.min(options.threads, missing);

  const shared = new Int32Array(new SharedArrayBuffer(8));
  const stop = (): number => Atomics.store(shared, STOP, 1);
  const total = (): number => before + Atomics.load(shared, DONE);
  if (signal.aborted) stop();
  signal.addEventListener("abort", stop);
  const ticker = setInterval(() => onProgress(total()), 100);
  try {
    await Promise.all(
      Array.from({ length: threads }, (_, index) => {
        const job: Job = { folder, key, recipe, shared, count: Math.floor((missing + index) / threads) };
        return once(new Worker(options.workerFile, { workerData: job }), "exit");
      }),
    );
  } finally {
    stop();
    clearInterval(ticker);
  }
  onProgress(total());
  return total();
}
