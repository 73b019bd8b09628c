// Takes the steps named as arguments, each only if it is due. Plain JavaScript, because nothing may be installed yet.
//   install  The packages that the build needs
//   tools    Those, and the packages of tests/tools
//   build    dist/
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const SOURCES = ["src", "scripts", "integrations/wordpress/postern"];

const steps = process.argv.slice(2);
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(modified(folder), ...readdirSync(folder, { recursive: true }).map((file) => modified(join(folder, file))));
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

const isOutdated = modified("node_modules/.package-lock.json") < modified("package-lock.json");
const hasTools = existsSync("node_modules/postern-tools");
// `npm ci` empties node_modules, so tools that are there already are installed again.
const withTools = steps.includes("tools") || hasTools;
if ((steps.includes("install") && isOutdated) || (steps.includes("tools") && (isOutdated || !hasTools))) {
  run(`npm ci --include=dev --ignore-scripts${withTools ? " --workspaces --include-workspace-root" : ""}`);
}

// npm runs `prepare` twice for an install from git, and this saves the second build.
if (
  steps.includes("build") &&
  modified("dist/cjs/package.json") < Math.max(...SOURCES.map(newestIn), modified("package.json"))
) {
  run("npm run -s build");
}
