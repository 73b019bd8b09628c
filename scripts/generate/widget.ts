// Bundles the browser code into a module of strings, so that a gate can serve it without reading a file.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { type BuildOptions, build, type Plugin, transformSync } from "esbuild";
import { writeModule } from "../write-module.ts";

const files: Record<string, string> = {};

/** Minifies each template literal that is marked as CSS. They hold no substitutions. */
const minifyStyles: Plugin = {
  name: "minify-styles",
  setup(bundler) {
    bundler.onLoad({ filter: /src.widget.*\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(/\/\* css \*\/ `([^`]*)`/g, (_, css) =>
        JSON.stringify(transformSync(css, { loader: "css", minify: true }).code),
      ),
    }));
  },
};

/** Builds each view that loads on demand by itself, so that no helper it shares is split out of widget.js. */
const separateViews: Plugin = {
  name: "separate-views",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, async ({ kind, importer, path, resolveDir }) => {
      if (kind !== "dynamic-import" || importer !== resolve("src/widget/views/index.ts")) return undefined;
      const options = { entryNames: "parts/[name]-[hash]", plugins: [minifyStyles] };
      const [file] = await add(basename(path, ".ts"), resolve(resolveDir, path), options);
      return { path: `./${file}`, external: true };
    });
  },
};

// One build each: built together, their shared code would cost every page a further request.
async function add(name: string, source: string, options: BuildOptions = {}): Promise<string[]> {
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
  const built = outputFiles.map(({ path, text }) => [relative("assets", path).replaceAll("\\", "/"), text]);
  Object.assign(files, Object.fromEntries(built));
  return built.map(([file]) => file);
}

await add("widget", "src/widget/define.ts", {
  splitting: true,
  chunkNames: "parts/[name]-[hash]",
  plugins: [minifyStyles, separateViews],
});
await add("worker", "src/solver/worker-browser.ts");
await add("place", "src/widget/place-script.ts");
await add("form", "src/widget/form.css");
await add("page", "src/widget/page.css");

// Views finish building in any order, which must not change the version.
const assets = JSON.stringify(files, Object.keys(files).sort());
const version = createHash("sha256").update(assets).digest("hex").slice(0, 16);
writeModule(
  "src/http/generated/assets.ts",
  "scripts/generate/widget.ts",
  `export const VERSION: string = "${version}";\nexport const ASSETS: Record<string, string> = ${assets};`,
);
