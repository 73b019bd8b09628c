import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { SECRET } from "./support/gates.ts";
import { packLibrary } from "./support/install.ts";
import { run, runModule, tempFolder } from "./support/run.ts";

const PROGRAM = `
  (async () => {
    const gate = createGate({ secret: "${SECRET}", challenge: image() });
    const challenge = await gate.issue();
    const attempt = { token: challenge.token, answer: await answerFor(gate, challenge) };
    const widget = await gate.fetch(new Request("http://app.test/captcha/widget.js"));
    console.log((await gate.verify(attempt)).ok, (await gate.verify(attempt)).reason, widget.status);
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
    ["node", "cjs", "node.cjs"],
    ["node", "esm", "node.mjs"],
    ["browser", "esm", "web.mjs"],
  ].map(([platform, format, name]) => ({ platform, format, outfile: join(elsewhere, name) }));
  for (const bundle of bundles) await build({ entryPoints: [join(app, "app.mjs")], bundle: true, ...bundle });

  for (const file of [join(app, "app.mjs"), join(app, "app.cjs"), ...bundles.map(({ outfile }) => outfile)]) {
    expect(await run(process.execPath, [file], { cwd: elsewhere }), file).toBe("true spent 200");
  }
}

/** A copy of the checkout's sources, so that building it cannot disturb the other tests. */
async function copySources() {
  const copy = join(tempFolder(), "postern");
  mkdirSync(copy);
  const files = await run("git", ["ls-files", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\n").filter(existsSync)) cpSync(file, join(copy, file));
  return copy;
}

test("the packed package works through import, require and a bundle", { timeout: 300_000 }, async () => {
  await expectWorkingInstall(await packLibrary(tempFolder()));
});

test("so does an install from git, which builds itself", { timeout: 900_000 }, async () => {
  const cwd = await copySources();
  await run("git", ["init", "-q"], { cwd });
  await run("git", ["add", "."], { cwd });
  await run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy"], { cwd });
  await expectWorkingInstall(`git+file://${cwd}`);
});

test("the widget can be imported where there is no document", async () => {
  expect(await runModule('console.log(typeof (await import("postern/widget")).PosternCaptcha)')).toBe("function");
});

test("every export has its code and its types, and publint finds nothing", async () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const files = Object.values(exports).flatMap((target) =>
    typeof target === "string" ? target : Object.values(target),
  );
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
  expect(await run("npx", ["publint", await packLibrary(tempFolder()), "--strict"])).toContain("All good");
});
