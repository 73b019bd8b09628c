// Bundles the browser code into a module of strings, so that a gate can serve it without reading a file.
import { createHash } from "node:crypto";
import { relative } from "node:path";
import { type BuildOptions, build, type Plugin, transform } from "esbuild";
import { STYLES } from "../../src/widget/styles.ts";
import { writeModule } from "../write-module.ts";

const files: Record<string, string> = {};

const minifyStyles: Plugin = {
  name: "minify-styles",
  setup(bundler) {
    bundler.onLoad({ filter: /widget.styles\.ts$/ }, async () => {
      const { code } = await transform(STYLES, { loader: "css", minify: true });
      return { contents: `export const STYLES = ${JSON.stringify(code)};` };
    });
  },
};

// One build each: built together, their shared code would cost every page a further request.
async function add(name: string, source: string, options: BuildOptions = {}): Promise<void> {
  const { outputFiles = [] } = await build({
    entryPoints: { [name]: source },
    outdir: "assets",
    write: false,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    charset: "utf8",
    ...options,
  });
  for (const { path, text } of outputFiles) files[relative("assets", path).replaceAll("\\", "/")] = text;
}

await add("widget", "src/widget/define.ts", {
  splitting: true,
  chunkNames: "parts/[name]-[hash]",
  plugins: [minifyStyles],
});
await add("worker", "src/solver/worker-browser.ts");
await add("place", "src/widget/place-script.ts");
await add("form", "src/widget/form.css");
await add("page", "src/widget/page.css");

const assets = JSON.stringify(files);
const version = createHash("sha256").update(assets).digest("hex").slice(0, 16);
writeModule(
  "src/http/generated/assets.ts",
  "scripts/generate/widget.ts",
  `export const VERSION: string = "${version}";\nexport const ASSETS: Record<string, string> = ${assets};`,
);
