// Installs, builds and starts the examples that have a package.json of their own.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll } from "vitest";
import { SECRET } from "../support/gates.ts";
import { ensureInstalled } from "../support/install.ts";
import { freePort, run, start } from "../support/run.ts";

const PRODUCTION = { NODE_ENV: "production", ASTRO_TELEMETRY_DISABLED: "1", NUXT_TELEMETRY_DISABLED: "1" };

/** Installs an example's packages, and the built library among them. Gives its folder. */
export async function installExample(name) {
  const folder = resolve("examples", name);
  await ensureInstalled(folder);
  // The library's own dependencies are found in the checkout.
  const library = join(folder, "node_modules/postern");
  rmSync(library, { recursive: true, force: true });
  cpSync("dist", join(library, "dist"), { recursive: true });
  // The tests run under a condition that leads to src/, which an installed copy lacks.
  const installed = (key, value) => (key === "postern-source" ? undefined : value);
  writeFileSync(
    join(library, "package.json"),
    JSON.stringify(JSON.parse(readFileSync("package.json", "utf8"), installed)),
  );
  return folder;
}

/**
 * A copy of an example with more files, so that one build serves both as the example and for other tests. A file whose
 * text is null is removed.
 */
export function copyWith(folder, files) {
  const copy = join(folder, "generated/app");
  rmSync(dirname(copy), { recursive: true, force: true });
  for (const name of readdirSync(folder).filter((each) => /^src$|\.js(?:on)?$/.test(each))) {
    cpSync(join(folder, name), join(copy, name), { recursive: true });
  }
  cpSync("examples/contact", join(copy, "../contact"), { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    if (text === null) rmSync(join(copy, path));
    else writeFileSync(join(copy, path), text);
  }
  return copy;
}

/** Makes the production build, with no secret set. */
export function buildExample(cwd) {
  const { POSTERN_SECRET: _, ...env } = process.env;
  return run("npm", ["run", "build"], { cwd, env: { ...env, ...PRODUCTION } });
}

/** What the compiler finds wrong with an example, against the framework's own types. */
export const typeErrors = (folder) =>
  run(process.execPath, ["node_modules/typescript/bin/tsc", "--noEmit", "-p", folder]).catch(({ stdout }) => stdout);

/** Gives `startServer(cwd, args, env)`, whose servers run until the suite ends. It resolves with the origin. */
export function serverStarter() {
  const servers = [];
  afterAll(() => Promise.all(servers.map((server) => server.stop("SIGKILL"))));
  return async (cwd, args, more = {}) => {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const env = { ...PRODUCTION, POSTERN_SECRET: SECRET, HOST: "127.0.0.1", PORT: String(port), ORIGIN: url, ...more };
    const server = start(process.execPath, args, { cwd, env });
    servers.push(server);
    await server.until(() => fetch(url, { redirect: "manual" }));
    return url;
  };
}

// Vitest would transform a build's files if it loaded them.
const nativeImport = createRequire(import.meta.url)("./native-import.cjs");

/** Loads a file into this process as Node itself would. */
export const importFile = (...parts) => nativeImport(pathToFileURL(join(...parts)).href);

/** Loads one of an example's packages. */
export const importFrom = (folder, name) => importFile(createRequire(join(folder, "package.json")).resolve(name));
