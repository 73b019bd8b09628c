import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { SECRET } from "./support/gates.ts";
import { packLibrary } from "./support/install.ts";
import { describeWith, findProgram } from "./support/programs.ts";
import { run, runModule, tempFolder } from "./support/run.ts";

const PROGRAM = `
  (async () => {
    const gate = createGate({ secret: "${SECRET}", challenge: image() });
    const challenge = await gate.issue();
    const attempt = { token: challenge.token, answer: await answerFor(gate, challenge) };
    const widget = await gate.fetch(new Request("http://app.test/captcha/widget.js"));
    const isOneCopy = (await import("postern")).createGate === createGate;
    console.log((await gate.verify(attempt)).ok, (await gate.verify(attempt)).reason, widget.status, isOneCopy);
  })();`;
const IMPORTS = 'import { createGate, image } from "postern"; import { answerFor } from "postern/testing";';
const REQUIRES = 'const { createGate, image } = require("postern"), { answerFor } = require("postern/testing");';

async function expectWorkingInstall(source) {
  const app = tempFolder();
  writeFileSync(join(app, "package.json"), "{}");
  writeFileSync(join(app, "app.mjs"), IMPORTS + PROGRAM);
  writeFileSync(join(app, "app.cjs"), REQUIRES + PROGRAM);
  await run("npm", ["install", "--prefer-offline", "--no-audit", source], { cwd: app });

  const elsewhere = tempFolder();
  const bundles = [
    ["app.mjs", "node", "cjs", "node.cjs"],
    ["app.mjs", "node", "esm", "node.mjs"],
    ["app.mjs", "browser", "esm", "web.mjs"],
    ["app.cjs", "browser", "esm", "required.mjs"],
  ].map(([entry, platform, format, name]) => ({
    entryPoints: [join(app, entry)],
    platform,
    format,
    outfile: join(elsewhere, name),
  }));
  for (const bundle of bundles) await build({ bundle: true, ...bundle });

  for (const file of [join(app, "app.mjs"), join(app, "app.cjs"), ...bundles.map(({ outfile }) => outfile)]) {
    expect(await run(process.execPath, [file], { cwd: elsewhere }), file).toBe("true spent 200 true");
  }
  return app;
}

/** A copy of the checkout's sources, so that building it cannot disturb the other tests. */
async function copySources() {
  const copy = join(tempFolder(), "postern");
  mkdirSync(copy);
  const files = await run("git", ["ls-files", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\n").filter(existsSync)) cpSync(file, join(copy, file));
  return copy;
}

test("the packed package works through import, require and a bundle, within 40 MB", { timeout: 300_000 }, async () => {
  const modules = join(await expectWorkingInstall(await packLibrary(tempFolder())), "node_modules");
  // In blocks of 4 KiB, as most file systems count, whatever this one does.
  const sizes = readdirSync(modules, { recursive: true }).map((file) => lstatSync(join(modules, file)).size);
  expect(sizes.reduce((sum, size) => sum + Math.ceil(size / 4096) * 4096, 0)).toBeLessThanOrEqual(40e6);
});

/** The text of each declaration file of a built package, by its path. */
function declarationsIn(root) {
  const folder = join(root, "dist/types");
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
}

const hasCheckout = findProgram("git") && existsSync(".git");

describeWith(hasCheckout, "git, with a clone,", "an install from git", () => {
  test("builds itself once, without the tests' tools, and works", { timeout: 900_000 }, async () => {
    const cwd = await copySources();
    const log = join(tempFolder(), "builds");
    const names = ["esbuild", "vitest", "express"];
    const seen = `${JSON.stringify(names)}.filter((name) => fs.existsSync("node_modules/" + name))`;
    writeFileSync(
      join(cwd, "scripts/generate/log.ts"),
      `import fs from "node:fs"; fs.appendFileSync(${JSON.stringify(log)}, ${seen} + ";");`,
    );
    await run("git", ["init", "-q"], { cwd });
    await run("git", ["add", "."], { cwd });
    await run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy"], { cwd });
    const app = await expectWorkingInstall(`git+file://${cwd}`);
    expect(readFileSync(log, "utf8")).toBe("esbuild;");
    // A type that is inferred from a package which only tests/tools installs would have become `any`.
    expect(declarationsIn(join(app, "node_modules/postern"))).toEqual(declarationsIn("."));
  });
});

test("the widget can be imported where there is no document", async () => {
  expect(await runModule('console.log(typeof (await import("postern/widget")).PosternCaptcha)')).toBe("function");
});

test("every export has its code and its types, and publint finds nothing", async () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const filesOf = (target) => (typeof target === "string" ? target : Object.values(target).flatMap(filesOf));
  const files = filesOf(exports);
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
  expect(await run("npx", ["publint", await packLibrary(tempFolder()), "--strict"])).toContain("All good");
});

test("the declarations import no package that users lack", () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const imported = Object.values(declarationsIn("."))
    .map((text) => text.replace(/\/\*[\s\S]*?\*\//g, ""))
    .flatMap((text) => [...text.matchAll(/(?:from |import\()"(?!\.|node:)((?:@[^/]+\/)?[^/"]+)/g)])
    .map(([, name]) => name);
  expect(imported).toContain("express");
  expect(imported.filter((name) => !(name in dependencies || name in peerDependencies))).toEqual([]);
});
