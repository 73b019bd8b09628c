// Bundles the browser code into a module of strings, so that a gate can serve it without reading a file.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { type BuildOptions, build, type Plugin, transformSync } from "esbuild";
import { minifySync } from "rolldown/utils";
import { SHORTEN_NAMES } from "../widget-names.ts";
import { writeModule } from "../write-module.ts";

const files: Record<string, string> = {};

/** Minifies each template literal that is marked as CSS (they hold no substitutions), and shortens internal names. */
const shrink: Plugin = {
  name: "shrink",
  setup(bundler) {
    bundler.onLoad({ filter: /src.widget.*\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8").replace(/\/\* css \*\/ `([^`]*)`/g, (_, css) =>
        JSON.stringify(transformSync(css, { loader: "css", minify: true }).code.trim()),
      );
      const names = dirname(path) === resolve("src/widget") && SHORTEN_NAMES;
      return { contents: transformSync(source, { loader: "ts", ...names }).code };
    });
  },
};

/** Builds each view that loads on demand by itself, so that no helper it shares is split out of widget.js. */
const separateViews: Plugin = {
  name: "separate-views",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, async ({ kind, importer, path, resolveDir }) => {
      if (kind !== "dynamic-import" || importer !== resolve("src/widget/views/index.ts")) return undefined;
      const options = { entryNames: "parts/[name]-[hash]", plugins: [shrink] };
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
  plugins: [shrink, separateViews],
});
await add("worker", "src/solver/worker-browser.ts");
await add("hold", "src/widget/hold-script.ts", { format: "iife" });
await add("place", "src/widget/place-script.ts");
await add("shield", "src/widget/shield-script.ts");
await add("form", "src/widget/form.css");
await add("page", "src/widget/page.css");

// Many browsers remember a failed import by its address. The typed view is what all else falls back on, so it gets
// a second try under another.
files["widget.js"] = files["widget.js"].replace(
  /import\(("\.\/parts\/typed-\w+\.js)"\)/,
  '$&.catch(()=>import($1?"+Date.now()))',
);

// Every visitor loads these. Oxc's minifier takes another 2% off what esbuild leaves.
for (const name of ["hold.js", "widget.js", "worker.js"]) {
  const { code, errors } = minifySync(name, files[name], {
    module: name !== "hold.js",
    compress: { target: "es2022" },
  });
  if (errors.length > 0) throw new Error(`${name}: ${errors[0].message}`);
  files[name] = code;
}

// Views finish building in any order, which must not change the version.
const assets = JSON.stringify(files, Object.keys(files).sort());
const version = createHash("sha256").update(assets).digest("hex").slice(0, 16);
writeModule(
  "src/http/generated/assets.ts",
  "scripts/generate/widget.ts",
  `export const VERSION: string = "${version}";\nexport const ASSETS: Record<string, string> = ${assets};`,
);
