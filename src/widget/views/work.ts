import { solvePuzzles } from "../../solver/pool.ts";
import type { View } from "../view.ts";

interface UrlPolicy {
  createScriptURL(url: string): string;
}

let policy: UrlPolicy | undefined;

function startWorker(script: string): Worker {
  // A worker must come from the page's own origin, which a blob does.
  const local = new URL(script).origin === location.origin;
  const stub = new Blob([`import ${JSON.stringify(script)}`], { type: "text/javascript" });
  const url = local ? script : URL.createObjectURL(stub);
  const { trustedTypes } = globalThis as { trustedTypes?: { createPolicy(name: string, rules: UrlPolicy): UrlPolicy } };
  policy ??= trustedTypes?.createPolicy("postern", { createScriptURL: (given) => given });
  const worker = new Worker(policy?.createScriptURL(url) ?? url, { type: "module" });
  URL.revokeObjectURL(url);
  return worker;
}

/** Shows nothing: solves a proof of work in the background. */
export const workView: View = ({ challenge, signal, url, progress, submit, fail }) => {
  const work = challenge.work as Parameters<typeof solvePuzzles>[0];
  solvePuzzles(work, { signal, onProgress: progress, spawn: () => startWorker(url("/worker.js")) }).then(submit, fail);
  return undefined;
};
