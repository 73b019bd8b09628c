import { readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { expect, test } from "vitest";
import { importsOf, parseFiles } from "./support/syntax.ts";

/** What each part of src/ may import, types included. A row names only rows above it. */
const LAYERS = {
  graphics: [],
  solver: [],
  core: [],
  locales: [],
  sql: ["core"],
  stores: ["core", "sql"],
  gate: ["core", "locales"],
  challenges: ["core", "locales", "graphics", "solver"],
  pictures: ["core", "graphics", "challenges"],
  providers: ["core", "locales", "challenges"],
  widget: ["core", "locales", "solver"],
  http: ["core", "locales", "gate"],
  guard: ["core", "locales", "gate", "http"],
  testing: ["core", "gate", "http"],
  "index.ts": ["core", "stores", "gate", "challenges", "http", "guard"],
  "adapter-kit": ["core", "http", "guard"],
  adapters: ["locales", "widget", "index.ts", "adapter-kit"],
  shield: ["core", "locales", "gate", "challenges", "http", "guard", "adapter-kit"],
  node: ["core", "graphics", "gate", "challenges", "adapters", "shield"],
  server: [
    "core",
    "locales",
    "sql",
    "stores",
    "gate",
    "widget",
    "http",
    "testing",
    "index.ts",
    "adapter-kit",
    "shield",
    "node",
  ],
  cli: ["core", "node", "server"],
};

const files = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
  .map((file) => `src/${file}`);
const imports = [...parseFiles(files)].flatMap(([path, tree]) => importsOf(path, tree));
const loadedBy = (file) => imports.filter(({ from, typeOnly }) => from === file && !typeOnly).map(({ to }) => to);
const layerOf = (path) => path.split("/")[1];

/** The files and packages that a file loads, at any depth. */
function reachableFrom(start) {
  const found = new Set(loadedBy(start));
  for (const file of found) for (const next of loadedBy(file)) found.add(next);
  return found;
}

test("the table covers src/ and runs one way", () => {
  const order = Object.keys(LAYERS);
  expect(order.toSorted()).toEqual([...new Set(files.map(layerOf))].sort());
  for (const [row, name] of order.entries()) expect(order.slice(0, row)).toEqual(expect.arrayContaining(LAYERS[name]));
});

test("imports between folders follow the table", () => {
  const allowed = ({ from, to }) =>
    to.startsWith("src/")
      ? [layerOf(from), ...LAYERS[layerOf(from)]].includes(layerOf(to))
      : !/^postern(?:\/|$)|\.ts$/.test(to) && (to !== "#deflate" || layerOf(from) === "graphics");
  expect(imports.filter((each) => !allowed(each)).map(({ from, to }) => `${from} imports ${to}`)).toEqual([]);
});

test("our adapters use only what an outside author can import", () => {
  const inner = ({ from, to }) => layerOf(from) === "adapters" && /^src\/adapter-kit\/(?!index)/.test(to);
  expect(imports.filter(inner)).toEqual([]);
});

test("the root reaches Node's modules only through #deflate", () => {
  const reached = reachableFrom("src/index.ts");
  expect(reached).toContain("#deflate");
  const users = ["src/index.ts", ...reached].filter((file) => loadedBy(file).some(isBuiltin));
  expect(users).toEqual([]);
  expect(loadedBy("src/graphics/deflate-web.ts").filter(isBuiltin)).toEqual([]);
});
