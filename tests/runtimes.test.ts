import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { PNG } from "pngjs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import german from "../src/locales/translations/de.ts";
import { ensureInstalled, packLibrary } from "./support/install.ts";
import { findProgram } from "./support/programs.ts";
import { freePort, run, start } from "./support/run.ts";

const FOLDER = resolve("tests/runtimes");
let app = "";

/** A program in the platform package that npm chose for this machine. Its wrapper would need an install script. */
function binary(scope, file) {
  const folder = join(FOLDER, "node_modules", scope);
  // Sorted, so that the plain build comes before those for musl and Android.
  const paths = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name, file));
  const found = findProgram(...paths);
  if (!found) throw new Error(`${scope} has no ${file} for this platform`);
  return found;
}

/** No update checks, no crash reports, and no cache outside the app's folder. */
const quietly = () => ({
  cwd: app,
  timeout: 50_000,
  env: {
    ...process.env,
    DO_NOT_TRACK: "1",
    BUN_RUNTIME_TRANSPILER_CACHE_PATH: "0",
    DENO_NO_UPDATE_CHECK: "1",
    DENO_DIR: join(app, ".deno"),
  },
});

function expectWorking({ png, ...report }, more = {}) {
  expect(report).toEqual({
    wav: { type: "audio/wav", start: "RIFF" },
    work: ["work", "spent"],
    argon2: { solveWork: ["work", "spent"], answerFor: ["work", "spent"], borrowed: ["wrong", "spent"] },
    picture: ["image", "spent"],
    sound: ["audio", "spent"],
    widget: { status: 200, definesElement: true },
    german: german.wrong,
    ...more,
  });
  expect(new Set(PNG.sync.read(Buffer.from(png, "base64")).data).size).toBeGreaterThan(2);
}

beforeAll(async () => {
  app = mkdtempSync(join(tmpdir(), "postern-"));
  await ensureInstalled(FOLDER);
  const tarball = await packLibrary(app);
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  await run("npm", ["install", "--ignore-scripts", "--prefer-offline", "--no-audit", tarball], { cwd: app });
  for (const file of ["program.js", "print.js", "worker.js", "workerd.capnp"])
    cpSync(join(FOLDER, file), join(app, file));
}, 900_000);

afterAll(() => rmSync(app, { recursive: true, force: true }));

test("the packed library works on Bun", async () => {
  expectWorking(JSON.parse(await run(binary("@oven", "bin/bun"), ["--no-install", "print.js"], quietly())));
});

test("the packed library works on Deno, without any permission", async () => {
  const args = ["run", "--no-prompt", "--cached-only", "--no-lock", "print.js"];
  expectWorking(JSON.parse(await run(binary("@deno", "deno"), args, quietly())));
});

test("the packed library works on workerd, without Node.js compatibility", async () => {
  // Bundled under the conditions that Wrangler uses.
  await build({
    entryPoints: [join(app, "worker.js")],
    outfile: join(app, "worker.bundle.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
  });
  const host = `127.0.0.1:${await freePort()}`;
  const args = ["serve", "workerd.capnp", `--socket-addr=http=${host}`];
  const workerd = start(binary("@cloudflare", "bin/workerd"), args, quietly());
  onTestFinished(() => workerd.stop("SIGKILL"));
  await workerd.until(() => fetch(`http://${host}/`, { method: "HEAD" }));
  expectWorking(await (await fetch(`http://${host}/`)).json(), { nodeGlobals: false });
});
