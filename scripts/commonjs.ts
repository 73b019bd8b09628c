// Node and bundlers give `require` the ES modules. This copy is for loaders that cannot, such as Jest's.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { transform } from "esbuild";

/** Jest's jsdom environment hides these two, and without them the package would not even load. */
const TEXT_CODING =
  'const { TextDecoder, TextEncoder } = globalThis.TextEncoder && globalThis.TextDecoder ? globalThis : process.getBuiltinModule("node:util");';

const MANIFEST = { type: "commonjs", sideEffects: ["./widget.js"] };

/** File by file, so that entries still share their chunks, and what loads on first use still does. */
async function convert(file: string): Promise<void> {
  // The package's "imports" do not reach below another package.json, so this copy takes the deflate that runs anywhere.
  const deflate = `./${relative(dirname(file), "deflate-web.js").replaceAll("\\", "/")}`;
  const source = readFileSync(join("dist", file), "utf8").replaceAll('"#deflate"', `"${deflate}"`);
  const { code } = await transform(source, {
    sourcefile: file,
    format: "cjs",
    // Lets Node see the names of the exports.
    platform: "node",
    supported: { "dynamic-import": false },
    banner: `"use strict";${/\bText(?:De|En)coder\b/.test(source) ? `\n${TEXT_CODING}` : ""}`,
    // The widget asks for its own address only to see whether a gate served it. No other module may depend on one.
    define: file === "widget.js" ? { "import.meta.url": '""' } : {},
    logOverride: { "empty-import-meta": "error" },
  });
  const target = join("dist/cjs", file);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, code);
}

/** Copies the declarations and the modules of dist/ to dist/cjs/, but for those whose path there matches `except`. */
export async function writeCommonJs(except: RegExp): Promise<void> {
  const files = readdirSync("dist", { recursive: true, encoding: "utf8" });
  await Promise.all(files.filter((file) => file.endsWith(".js") && !except.test(file)).map(convert));
  cpSync("dist/types", "dist/cjs/types", { recursive: true });
  writeFileSync("dist/cjs/package.json", `${JSON.stringify(MANIFEST, null, 2)}\n`);
}
