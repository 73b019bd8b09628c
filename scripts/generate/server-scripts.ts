// Bundles the standalone server's classic scripts into a module of strings, so that it serves them without reading a file.
import { basename } from "node:path";
import { build } from "esbuild";
import { writeModule } from "../write-module.ts";

const NAMES = ["embed", "recaptcha", "hcaptcha", "turnstile"];

const { outputFiles } = await build({
  entryPoints: NAMES.map((name) => `src/server/browser/${name}.ts`),
  outdir: "scripts",
  write: false,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
});
const scripts = Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path, ".js"), text]));
writeModule(
  "src/server/generated/scripts.ts",
  "scripts/generate/server-scripts.ts",
  `export const SCRIPTS: Record<string, string> = ${JSON.stringify(scripts)};`,
);
