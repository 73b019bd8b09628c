import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { describeWith, findProgram } from "../support/programs.ts";
import { run } from "../support/run.ts";
import { PLUGIN } from "../support/wordpress.ts";

const files = readdirSync(PLUGIN, { recursive: true }).filter((file) => statSync(join(PLUGIN, file)).isFile());
const phpFiles = files.filter((file) => file.endsWith(".php"));
const read = (file) => readFileSync(join(PLUGIN, file), "utf8");

test("the zip holds the plugin as it is now, with its licence", () => {
  const zipped = Object.entries(unzipSync(readFileSync("integrations/wordpress/generated/postern.zip")));
  expect(Object.fromEntries(zipped.map(([path, bytes]) => [path, Buffer.from(bytes).toString()]))).toEqual({
    ...Object.fromEntries(files.map((file) => [`postern/${file}`, read(file)])),
    "postern/LICENSE": readFileSync("LICENSE", "utf8"),
  });
});

test("the plugin has the package's version, wherever it names one", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const named = (read("postern.php") + read("readme.txt")).matchAll(
    /(?:Version:|VERSION +=|Stable tag:) +'?([^\s']+)/g,
  );
  expect([...named].map(([, each]) => each)).toEqual([version, version, version]);
});

test("every text for translation is a literal in the plugin's domain", () => {
  const calls = phpFiles.flatMap((file) => read(file).match(/\b(?:esc_\w+)?(?:__|_e)\(.*/g) ?? []);
  expect(calls.length).toBeGreaterThan(50);
  expect(calls.filter((call) => !/^\w+\( '[^']+', 'postern' \)/.test(call))).toEqual([]);
});

describeWith(findProgram("phpcs"), "PHP_CodeSniffer", "the plugin's PHP", () => {
  test("passes php -l, and does nothing outside WordPress", async () => {
    for (const file of phpFiles) {
      expect(await run("php", ["-l", join(PLUGIN, file)])).toContain("No syntax errors");
      expect(await run("php", ["-d", "display_errors=1", join(PLUGIN, file)]), file).toBe("");
    }
  });

  test("passes PHP_CodeSniffer", async () => {
    const report = run("phpcs", ["--report=emacs"], { cwd: "integrations/wordpress" });
    expect(await report.catch((error) => error.stdout || error.message)).toBe("");
  });
});
