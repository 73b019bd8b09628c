// The packed package, as Jest and TypeScript see it. They are installed in tests/consumers.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ensureInstalled, packLibrary } from "./support/install.ts";
import { run } from "./support/run.ts";

const FOLDER = resolve("tests/consumers");
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const ENTRIES = Object.keys(exports).filter((entry) => exports[entry].types);
let app = "";
let tarball = "";

/** What a program prints, also when it fails. */
const report = (name, args) =>
  run(join(FOLDER, "node_modules/.bin", name), args, { cwd: app }).catch((error) => error.stdout || error.stderr);

beforeAll(async () => {
  app = mkdtempSync(join(tmpdir(), "postern-"));
  await ensureInstalled(FOLDER);
  tarball = await packLibrary(mkdtempSync(join(app, ".pack-")));
  writeFileSync(join(app, "package.json"), "{}");
  await run("npm", ["install", "--ignore-scripts", "--prefer-offline", "--no-audit", tarball], { cwd: app });
  const peers = [
    ...["react", "react-dom", "vue"].map((name) => [name, "."]),
    ...["@nestjs/common", "@nestjs/core"].map((name) => [name, FOLDER]),
  ];
  for (const [name, home] of peers) {
    mkdirSync(dirname(join(app, "node_modules", name)), { recursive: true });
    symlinkSync(resolve(home, "node_modules", name), join(app, "node_modules", name));
  }
  cpSync(join(FOLDER, "jest"), app, { recursive: true });
  cpSync("node_modules/@fontsource/pt-sans/files/pt-sans-latin-700-normal.woff", join(app, "font.woff"));
}, 900_000);

afterAll(() => rmSync(app, { recursive: true, force: true }));

test.each([
  ["node", ["gate.test.js", "server.test.js"]],
  ["jsdom", ["gate.test.js", "widget.test.js"]],
])("the package works in Jest's %s environment", { timeout: 300_000 }, async (environment, files) => {
  const args = ["--json", "--runInBand", `--cacheDirectory=${join(app, ".cache")}`, `--env=${environment}`, ...files];
  const { testResults } = JSON.parse(await report("jest", args));
  expect(testResults.map(({ status, message }) => message || status)).toEqual(files.map(() => "passed"));
});

test("every entry's types resolve under node10, node16 and bundler", { timeout: 300_000 }, async () => {
  // To a file, because the program ends before a pipe has taken all of a long report.
  const attw = join(FOLDER, "node_modules/.bin/attw");
  await run("sh", ["-c", '"$0" "$1" --format json > types.json || true', attw, tarball], { cwd: app });
  const { analysis } = JSON.parse(readFileSync(join(app, "types.json"), "utf8"));
  expect(analysis.problems).toEqual([]);
  for (const entry of ENTRIES) {
    const found = Object.entries(analysis.entrypoints[entry].resolutions).map(([mode, { resolution }]) => [
      mode,
      resolution.fileName.replace("/node_modules/postern", "."),
    ]);
    const { types, require } = exports[entry];
    expect(Object.fromEntries(found), entry).toEqual({
      node10: require.types,
      "node16-cjs": require.types,
      "node16-esm": types,
      bundler: types,
    });
  }
});
