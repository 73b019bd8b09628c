// Bundles each entry of package.json's "exports" into dist/, with declarations in dist/types/ and CommonJS in dist/cjs/.
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { writeCommonJs } from "./commonjs.ts";
import { licencesOf } from "./licences.ts";
import { pruneTypes } from "./prune-types.ts";

interface Manifest {
  exports: Record<string, string | { types: string; default: string }>;
  dependencies: Record<string, string>;
  peerDependencies: Record<string, string>;
}

const manifest: Manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.values(manifest.exports).filter((target) => typeof target !== "string");

const SOURCES: Record<string, string> = Object.fromEntries(
  entries.map((target) => [
    target.default.replace(/^\.\/dist\/|\.js$/g, ""),
    target.types.replace("./dist/types/", "src/").replace(/\.d\.ts$/, ".ts"),
  ]),
);
/** The entries that work without a gate, and must not load one. */
const APART = ["graphics", "solver", "widget", "react", "vue"];

const sourcesWhere = (wanted: (name: string) => boolean): Record<string, string> =>
  Object.fromEntries(Object.entries(SOURCES).filter(([name]) => wanted(name)));

/** The files that a module of src/ loads on first use. */
const LAZY = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((file) => /(?<!\.test)\.ts$/.test(file))
  .flatMap((file) =>
    [...readFileSync(resolve("src", file), "utf8").matchAll(/\bimport\("(\.[^"]+)"\)/g)].map(([, target]) =>
      resolve("src", dirname(file), target),
    ),
  );

/**
 * esbuild makes a chunk for each set of entries that share code. What loads on first use counts as an
 * entry. If all reach the whole root, it stays one chunk, and a cold import opens one file for it.
 */
const reachRoot: Plugin = {
  name: "reach-root",
  setup(bundler) {
    const others = new Set([...Object.values(SOURCES).map((source) => resolve(source)), ...LAZY]);
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      others.has(path) && path !== resolve(SOURCES.index)
        ? { loader: "ts", contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(resolve(SOURCES.index))};` }
        : undefined,
    );
  },
};

/** Gives the files that went in. */
async function bundle(folder: string, entryPoints: Record<string, string>, plugins: Plugin[] = []): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    write: false,
    metafile: true,
    entryPoints,
    plugins,
    outdir: "dist",
    bundle: true,
    splitting: true,
    chunkNames: `${folder}/[name]-[hash]`,
    format: "esm",
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "es2023",
    // Any other package is built in. Each module that Node must find and load costs a cold start milliseconds.
    external: ["#deflate", "node:*", ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })],
    logLevel: "warning",
    logOverride: { "ignored-bare-import": "silent" },
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    // Chunks have no side effects. esbuild imports them bare only to fix their order, and users' bundlers warn of it.
    writeFileSync(path, text.replace(/^import "\.[\w./-]*chunk-\w+\.js";\n/gm, ""), {
      mode: text.startsWith("#!") ? 0o755 : 0o644,
    });
  }
  return Object.keys(metafile.inputs);
}

rmSync("dist", { recursive: true, force: true });
const inputs = await Promise.all([
  bundle(
    "gate",
    sourcesWhere((name) => !APART.includes(name)),
    [reachRoot],
  ),
  bundle(
    "apart",
    sourcesWhere((name) => APART.includes(name)),
  ),
  bundle("cli", { cli: "src/cli/main.ts", "pool-worker": "src/node/pool/worker.ts" }),
  bundle("deflate", { "deflate-node": "src/graphics/deflate-node.ts", "deflate-web": "src/graphics/deflate-web.ts" }),
]);
// Argon2's WebAssembly comes in through a generated module, so the bundler does not see its package.
writeFileSync("dist/LICENSES.txt", licencesOf([...inputs.flat(), "node_modules/@phi-ag/argon2"]));
execSync("tsc -p tsconfig.build.json", { stdio: "inherit" });
pruneTypes(
  "dist/types",
  entries.map(({ types }) => types),
);
// Last, because scripts/setup.mjs takes its package.json for the sign of a finished build.
await writeCommonJs(/^(?:cli|pool-worker|deflate-node)\b/);
