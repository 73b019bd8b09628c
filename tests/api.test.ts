import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeApi } from "./support/public-api.ts";
import { run, tempFolder } from "./support/run.ts";

const entries = Object.fromEntries(
  Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
    .filter(([, target]) => target.types)
    .map(([name, { types }]) => [name.replace(".", "postern"), types.replace("./dist/types/", "")]),
);

// After an intended change: npx vitest run tests/api.test.ts --update
test("the public API is as recorded", async () => {
  const folder = tempFolder();
  const compiler = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
  await run(process.execPath, [...compiler, "--removeComments", "--outDir", folder]);
  await expect(`${describeApi(folder, entries)}\n`).toMatchFileSnapshot("api.snapshot.txt");
});

test("the record follows reachable types, and ignores what is private or out of reach", () => {
  const folder = tempFolder();
  const describe = ({ option = "number", secret = "a", unused = "1" }) => {
    writeFileSync(join(folder, "index.d.ts"), 'export { Thing } from "./thing.ts";\n');
    writeFileSync(
      join(folder, "options.d.ts"),
      `export type Options = { ttl?: ${option} };\nexport type Unused = ${unused};`,
    );
    writeFileSync(
      join(folder, "thing.d.ts"),
      `import type { Options } from "./options.ts";
export declare class Thing {
    private ${secret};
    constructor(options: Options);
}`,
    );
    return describeApi(folder, { thing: "index.d.ts" });
  };
  expect(describe({})).toContain("ttl?: number");
  expect(describe({ option: "string" })).toContain("ttl?: string");
  expect(describe({ secret: "b", unused: "2" })).toBe(describe({}));
});
