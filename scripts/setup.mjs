// Brings a checkout to a runnable state. Plain JavaScript, because it runs before anything is installed.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((file) => modified(join(folder, file))));
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts");
}
if (
  modified("dist/types/index.d.ts") <
  Math.max(newestIn("src"), newestIn("scripts"), newestIn("integrations/wordpress/postern"), modified("package.json"))
) {
  run("npm run -s build");
}
