import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { expect, onTestFinished, test } from "vitest";
import { run } from "./support/run.ts";
import { parseFiles, targetOf } from "./support/syntax.ts";

/** Public functions that make nothing, and whose one line of description is enough. */
const NOT_FACTORIES = [
  "applyDecision",
  "detectgraph",
  "grapherrormsg",
  "normalizeAnswer",
  "sameAnswer",
  "uploadPlaceholder",
];

const sources = readdirSync("src", { recursive: true })
  .filter((file) => /(?<!\.test)\.ts$/.test(file) && !file.includes("generated"))
  .map((file) => `src/${file}`);
const trees = parseFiles(sources);

/** The exported functions of a file and of what it re-exports, as a map from name to the text of their declarations. */
function functionsOf(path) {
  const found = new Map();
  for (const statement of trees.get(path)?.statements ?? []) {
    const { kind, name, exportClause, moduleSpecifier } = statement;
    if (kind === SyntaxKind.FunctionDeclaration && statement.getText().startsWith("export")) {
      found.set(name.text, (found.get(name.text) ?? "") + statement.getFullText());
    } else if (kind === SyntaxKind.ExportDeclaration && moduleSpecifier) {
      const names = exportClause?.elements.map((element) => element.name.text);
      for (const [each, text] of functionsOf(targetOf(path, moduleSpecifier.text))) {
        if (names?.includes(each) ?? true) found.set(each, text);
      }
    }
  }
  return found;
}

test("every public factory has an @example", () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values(exports).flatMap(
    ({ types }) => types?.replace("./dist/types", "src").replace(".d.ts", ".ts") ?? [],
  );
  const functions = entries.flatMap((entry) => [...functionsOf(entry)]);
  expect(functions.map(([name]) => name)).toEqual(expect.arrayContaining(["createGate", "turnstile", "initgraph"]));
  expect(
    functions
      .filter(([name, text]) => !NOT_FACTORIES.includes(name) && !text.includes("@example"))
      .map(([name]) => name),
  ).toEqual([]);
});

test("every @example compiles by itself against the built package", async () => {
  // Inside the package, so that "postern" names it.
  mkdirSync("tests/generated", { recursive: true });
  const folder = mkdtempSync(resolve("tests/generated/examples-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const path of sources) {
    const text = readFileSync(path, "utf8");
    const blocks = [...text.matchAll(/@example\n\s*\* ```(tsx?)\n(.*?)\* ```/gs)];
    expect(blocks.length, path).toBe(text.split(/\* @example\b/).length - 1);
    for (const [index, [, extension, code]] of blocks.entries()) {
      writeFileSync(join(folder, `${path.replace(/\W/g, "-")}-${index}.${extension}`), code.replace(/^\s*\* ?/gm, ""));
    }
  }
  expect(readdirSync(folder).length).toBeGreaterThan(40);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2023",
    jsx: "react-jsx",
    types: ["node"],
    skipLibCheck: true,
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const report = await run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder]).catch(
    ({ stdout }) => stdout,
  );
  expect(report).toBe("");
});
