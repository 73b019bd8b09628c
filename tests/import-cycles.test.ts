import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { importsOf, parseFiles } from "./support/syntax.ts";

/** The files that import themselves, however indirectly. */
function filesInCycles(imports) {
  const targets = new Map();
  for (const { from, to } of imports) targets.set(from, [...(targets.get(from) ?? []), to]);
  return [...targets.keys()].filter((start) => {
    const reached = new Set(targets.get(start));
    for (const file of reached) for (const next of targets.get(file) ?? []) reached.add(next);
    return reached.has(start);
  });
}

test("no file imports itself, not even for types alone", () => {
  const files = readdirSync("src", { recursive: true })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .map((file) => `src/${file}`);
  const imports = [...parseFiles(files)].flatMap(([path, tree]) => importsOf(path, tree));
  expect(imports.some(({ typeOnly }) => typeOnly)).toBe(true);
  expect(filesInCycles(imports)).toEqual([]);
});

test("a cycle of three is found, without the file that only leads into it", () => {
  expect(filesInCycles(["ab", "bc", "cd", "db"].map(([from, to]) => ({ from, to })))).toEqual(["b", "c", "d"]);
});
