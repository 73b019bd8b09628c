import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { run, tempFolder } from "./support/run.ts";

test("the declarations compile for a user who does not set skipLibCheck", async () => {
  const project = join(tempFolder(), "tsconfig.json");
  const types = { types: ["node"], typeRoots: [resolve("node_modules/@types")] };
  const compilerOptions = { noEmit: true, strict: true, module: "nodenext", skipLibCheck: false, ...types };
  writeFileSync(project, JSON.stringify({ compilerOptions, include: [resolve("dist/types/**/*.d.ts")] }));
  expect(await run("node_modules/.bin/tsc", ["-p", project]).catch((error) => error.stdout)).toBe("");
});
