import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, test } from "vitest";

/** The full path of the first of these programs that is on PATH, or that is given as a path and exists. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => (!name ? [] : name.includes("/") ? [name] : folders.map((folder) => join(folder, name))))
    .find((path) => existsSync(path));
}

/** A suite that needs something installed. Without it the suite is skipped with a notice; in CI it fails. */
export function describeWith(found, what, title, body) {
  if (found) return describe(title, body);
  if (process.env.CI) {
    return test(title, () => {
      throw new Error(`${what} is not installed`);
    });
  }
  return skipLoudly(title, `${what} is not installed`);
}

export function skipLoudly(title, why) {
  process.stderr.write(`\nSKIPPED "${title}": ${why}\n`);
  return describe.skip(title, () => test(why, () => {}));
}
