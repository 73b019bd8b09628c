// Bundles the solver's worker into a string, so that solveWork() needs no file of its own in a user's bundle.
import { build } from "esbuild";
import { writeModule } from "../write-module.ts";

const { outputFiles } = await build({
  entryPoints: ["src/solver/worker-browser.ts"],
  write: false,
  bundle: true,
  minify: true,
  target: "es2022",
});

writeModule(
  "src/solver/generated/worker-source.ts",
  "scripts/generate/solver.ts",
  `export const WORKER_SOURCE: string = ${JSON.stringify(outputFiles[0].text)};`,
);
