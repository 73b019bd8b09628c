import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "./run.ts";

/** Installs the locked packages of a folder that has its own package.json, unless they are there already. */
export async function ensureInstalled(folder) {
  const hash = createHash("sha256").update(`${process.platform} ${process.arch}`);
  for (const file of ["package.json", "package-lock.json"]) hash.update(readFileSync(join(folder, file)));
  const wanted = hash.digest("hex");
  // Written last, and removed by npm with the rest, so that a broken install never counts as done.
  const stamp = join(folder, "node_modules", ".installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  const flags = ["--ignore-scripts", "--include=dev", "--prefer-offline", "--no-audit", "--no-fund"];
  await run("npm", ["ci", ...flags], { cwd: folder });
  writeFileSync(stamp, wanted);
}

/** Packs the built library into `folder`, and gives the archive's path. */
export async function packLibrary(folder) {
  // From a copy without scripts: npm 10 runs "prepare" whatever it is told, which would rewrite dist/ under other tests.
  const source = join(folder, "packed");
  for (const path of ["package.json", "dist", "NOTICE", "LICENSE"])
    cpSync(path, join(source, path), { recursive: true });
  await run("npm", ["pkg", "delete", "scripts"], { cwd: source });
  return join(source, await run("npm", ["pack", "--silent"], { cwd: source }));
}
