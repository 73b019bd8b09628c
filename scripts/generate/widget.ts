// Bundles the browser code into a module of strings, so that a gate can serve it without reading a file.
import { createHash } from "node:crypto";
import { relative } from "node:path";
import { build } from "esbuild";
import { writeModule } from "../write-module.ts";

const { outputFiles } = await build({
  entryPoints: { widget: "src/widget/index.ts" },
  outdir: "assets",
  write: false,
  bundle: true,
  minify: true,
  splitting: true,
  chunkNames: "parts/[name]-[hash]",
  format: "esm",
  target: "es2022",
  charset: "utf8",
});

const assets = JSON.stringify(
  Object.fromEntries(outputFiles.map(({ path, text }) => [relative("assets", path), text])),
);
const version = createHash("sha256").update(assets).digest("hex").slice(0, 16);
writeModule(
  "src/http/generated/assets.ts",
  "scripts/generate/widget.ts",
  `export const VERSION: string = "${version}";\nexport const ASSETS: Record<string, string> = ${assets};`,
);
