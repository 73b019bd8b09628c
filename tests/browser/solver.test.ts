import { build } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { WORKER_SOURCE } from "../../src/solver/generated/worker-source.ts";
import { describeBrowser, html, startSite } from "../support/browser.ts";
import { anyWork, fixedWork, referenceAnswer } from "../support/work.ts";

const { outputFiles } = await build({
  stdin: { contents: 'export * from "./index.ts"; export * from "./pool.ts";', resolveDir: "src/solver" },
  bundle: true,
  write: false,
  globalName: "solver",
});
const routes = {
  "/solver.js": outputFiles[0].text,
  "/worker.js": WORKER_SOURCE,
  "/no-wasm.js": "delete self.WebAssembly; importScripts('/worker.js');",
  "/broken.js": "throw new Error('broken');",
};

describeBrowser("the solver in Chromium, over plain HTTP", (newPage) => {
  /** Opens a page that counts the solutions which come from workers. */
  async function open({ policy, remove } = {}) {
    const headers = policy ? { "content-security-policy": policy } : {};
    const site = await startSite({
      routes: { ...routes, "/": () => html('<script src="/solver.js"></script>', headers) },
    });
    const page = await newPage();
    await page.addInitScript((remove) => {
      window.fromWorkers = 0;
      window.Worker = class extends Worker {
        constructor(url) {
          super(url);
          this.addEventListener("message", ({ data }) => data.length && window.fromWorkers++);
        }
      };
      if (remove) delete window[remove];
    }, remove);
    await page.goto(site.url.replace("127.0.0.1", "site.test"));
    return page;
  }

  const solve = ([work, url]) =>
    url ? solver.solvePuzzles(work, { spawn: () => new Worker(url) }) : solver.solveWork({ work });

  test.each([
    ["blob workers", { inWorkers: true }],
    ["served workers under a strict CSP", { url: "/worker.js", policy: "default-src 'self'", inWorkers: true }],
    ["workers without WebAssembly", { url: "/no-wasm.js", inWorkers: true }],
    ["a worker that throws", { url: "/broken.js" }],
    ["no Worker", { remove: "Worker" }],
    ["a CSP that blocks blob workers and WebAssembly", { policy: "default-src 'self'" }],
    ["Trusted Types", { policy: "require-trusted-types-for 'script'" }],
  ])("%s: the answer agrees with node:crypto", async (_, { url, inWorkers, ...setting }) => {
    const page = await open(setting);
    let puzzles = 0;
    const agrees = async (work) => {
      expect(await page.evaluate(solve, [work, url])).toBe(referenceAnswer(work));
      puzzles += work.puzzles;
    };
    await fc.assert(fc.asyncProperty(anyWork, agrees), { numRuns: 8 });
    expect(await page.evaluate(() => [isSecureContext, fromWorkers])).toEqual([false, inWorkers ? puzzles : 0]);
  });

  test.each([0, 2])("with %i workers, a timer can abort hard work, and no worker is left", async (threads) => {
    const page = await open();
    const abort = ([work, threads]) =>
      solver.solveWork({ work }, { threads, signal: AbortSignal.timeout(300) }).catch((error) => error.name);
    expect(await page.evaluate(abort, [fixedWork(128, 24), threads])).toBe("TimeoutError");
    await expect.poll(() => page.workers().length).toBe(0);
  });
});
