// Bundles each entry of package.json's "exports" into dist/, with declarations in dist/types/.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

const manifest: { exports: Record<string, string | { types: string; default: string }> } = JSON.parse(
  readFileSync("package.json", "utf8"),
);

const entryPoints: Record<string, string> = {
  cli: "src/cli/main.ts",
  "pool-worker": "src/node/pool/worker.ts",
  "deflate-node": "src/graphics/deflate-node.ts",
  "deflate-web": "src/graphics/deflate-web.ts",
};
for (const target of Object.values(manifest.exports)) {
  if (typeof target === "string") continue;
  const name = target.default.replace(/^\.\/dist\/|\.js$/g, "");
  entryPoints[name] = target.types.replace("./dist/types/", "src/").replace(/\.d\.ts$/, ".ts");
}

rmSync("dist", { recursive: true, force: true });
const { outputFiles } = await build({
  write: false,
  entryPoints,
  outdir: "dist",
  bundle: true,
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  format: "esm",
  platform: "neutral",
  target: "es2023",
  packages: "external",
  external: ["#deflate"],
  logLevel: "warning",
});
for (const { path, text } of outputFiles) {
  mkdirSync(dirname(path), { recursive: true });
  // Chunks have no side effects. esbuild imports them bare only to fix their order, and users' bundlers warn of it.
  writeFileSync(path, text.replace(/^import "\.[\w./-]*chunk-\w+\.js";\n/gm, ""), {
    mode: text.startsWith("#!") ? 0o755 : 0o644,
  });
}
execSync("tsc -p tsconfig.build.json", { stdio: "inherit" });
