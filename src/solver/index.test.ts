import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { anySeed, anyWork, encodeAnswer, fixedWork, referenceAnswer } from "../../tests/support/work.ts";
import { solveWork } from "./index.ts";
import { loadKernel } from "./kernel.ts";
import { solvePuzzles } from "./pool.ts";
import { findNonce, firstNonce } from "./search.ts";
import { runtimeWorkers } from "./spawn.ts";

const noncesOf = (work, kernel) => Array.from({ length: work.puzzles }, (_, index) => findNonce(work, index, kernel));

/** Starts real threads, and notes what happens to them. */
function watchedThreads() {
  const seen = { workers: [], ended: 0 };
  const spawn = () => {
    const worker = runtimeWorkers().spawn();
    const { terminate } = worker;
    worker.terminate = () => {
      seen.ended++;
      terminate();
    };
    seen.workers.push(worker);
    return worker;
  };
  return { seen, spawn };
}

test("the kernel compiles, and passes over the groups without a solution", () => {
  const kernel = vi.fn(loadKernel());
  const nonce = findNonce(fixedWork(1, 16), 0, kernel);
  expect(kernel).toHaveLastReturnedWith(nonce - (nonce % 4));
});

test.each([
  ["SIMD", (work) => encodeAnswer(noncesOf(work, loadKernel()))],
  ["plain JavaScript", (work) => encodeAnswer(noncesOf(work, null))],
  ["slices", (work) => solveWork({ work }, { threads: 0 })],
  ["threads", (work) => solveWork({ work }, { threads: 2 })],
])("%s: the answer agrees with node:crypto", async (_, solve) => {
  const agrees = async (work) => void expect(await solve(work)).toBe(referenceAnswer(work));
  await fc.assert(fc.asyncProperty(anyWork, agrees), { numRuns: 20 });
});

test("with 32 puzzles, the number of tries deviates by at most 20% of its mean", () => {
  const tries = fc
    .sample(anySeed, 1000)
    .map((seed) =>
      noncesOf({ ...fixedWork(32, 8), seed }).reduce(
        (sum, nonce, index) => sum + ((nonce - firstNonce(index)) >>> 0) + 1,
        0,
      ),
    );
  const mean = tries.reduce((sum, count) => sum + count) / tries.length;
  const deviation = Math.sqrt(tries.reduce((sum, count) => sum + (count - mean) ** 2, 0) / tries.length);
  expect(mean / (32 * 2 ** 8)).toBeCloseTo(1, 1);
  expect(deviation / mean).toBeLessThanOrEqual(0.2);
});

test("threads do the work themselves, report each puzzle and are ended", async () => {
  const { seen, spawn } = watchedThreads();
  const progress = [];
  await solvePuzzles(fixedWork(4, 8), { threads: 9, spawn, onProgress: (share) => progress.push([share, seen.ended]) });
  expect(progress).toEqual([0.25, 0.5, 0.75, 1].map((share) => [share, 0]));
  expect([seen.workers.length, seen.ended]).toEqual([4, 4]);
});

test.each([0, 2])("with %i threads, an abort rejects and nothing follows it", async (threads) => {
  const { seen, spawn } = watchedThreads();
  const controller = new AbortController();
  const onProgress = vi.fn(() => controller.abort(new Error("reset")));
  const options = { threads, spawn, signal: controller.signal, onProgress };
  await expect(solvePuzzles(fixedWork(128, 16), options)).rejects.toThrow("reset");
  await expect(solvePuzzles(fixedWork(128, 16), options)).rejects.toThrow("reset");
  expect(onProgress).toHaveBeenCalledOnce();
  expect([seen.workers.length, seen.ended]).toEqual([threads, threads]);
});

test.each([0, 2])("with %i threads, an error in onProgress rejects", async (threads) => {
  const onProgress = () => {
    throw new Error("mine");
  };
  await expect(solveWork({ work: fixedWork(4, 4) }, { threads, onProgress })).rejects.toThrow("mine");
});

test("when a worker fails midway, the rest is solved on this thread", async () => {
  const { seen, spawn } = watchedThreads();
  const work = fixedWork(8, 8);
  const onProgress = vi.fn((share) => share === 0.25 && seen.workers[0].onerror());
  expect(await solvePuzzles(work, { threads: 2, spawn, onProgress })).toBe(referenceAnswer(work));
  expect(onProgress).toHaveBeenCalledTimes(8);
});

test.each([
  ["one worker compiles for all", true],
  ["if the compiled module is lost on its way, the workers still share the puzzles", false],
])("in WebKit, %s", async (_, delivered) => {
  Error.prototype.line = 1;
  onTestFinished(() => void delete Error.prototype.line);
  const workers = [];
  const spawn = () => workers[workers.push({ postMessage: vi.fn(), terminate() {} }) - 1];
  const work = fixedWork(3, 4);
  const answer = solvePuzzles(work, { threads: 2, spawn });
  const jobs = () => workers.flatMap(({ postMessage }) => postMessage.mock.calls.map(([job]) => job.slice(1)));
  for (const worker of workers) worker.onmessage({ data: [] });
  expect(jobs()).toEqual([[0, undefined]]);
  workers[0].onmessage({ data: delivered ? { module: "compiled" } : [0, findNonce(work, 0)] });
  expect(workers[1].postMessage.mock.calls).toEqual([
    [delivered ? [work, 1, { module: "compiled" }] : [work, 2, undefined]],
  ]);
  workers[0].onerror();
  expect(await answer).toBe(referenceAnswer(work));
});

test("workers that stay silent are given up", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const work = fixedWork(4, 4);
  const answer = solvePuzzles(work, { spawn: () => ({ terminate() {} }) });
  vi.runAllTimers();
  expect(await answer).toBe(referenceAnswer(work));
});

test.each([
  ["algorithm", "scrypt"],
  ["puzzles", 0],
  ["puzzles", 129],
  ["puzzles", "4"],
  ["bits", 25],
  ["bits", 1.5],
  ["seed", "abc"],
])("a challenge whose %s is %j is refused", async (field, value) => {
  await expect(solveWork({ work: { ...fixedWork(4, 4), [field]: value } })).rejects.toThrow(`"work.${field}"`);
});

test("another kind, another algorithm and an impossible thread count are refused", async () => {
  await expect(solveWork({ kind: "image" })).rejects.toThrow('"challenge"');
  await expect(solvePuzzles({ ...fixedWork(4, 4), algorithm: "scrypt" })).rejects.toThrow("algorithm");
  await expect(solveWork({ work: fixedWork(4, 4) }, { threads: -1 })).rejects.toThrow('"threads"');
});
