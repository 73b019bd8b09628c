// Turns the solver's worker and Argon2's WebAssembly into strings, so that neither needs a file in a user's bundle.
import { readFileSync } from "node:fs";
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

const wasm = readFileSync(new URL(import.meta.resolve("@phi-ag/argon2/argon2.wasm")));
writeModule(
  "src/solver/generated/argon2-wasm.ts",
  "scripts/generate/solver.ts",
  `/*! @phi-ag/argon2, MIT licence, Copyright (c) 2024 Peter Hirn */
export const ARGON2_WASM: string = "${wasm.toString("base64")}";`,
);
