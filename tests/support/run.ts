import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

/** Runs a program to its end and gives what it printed. Rejects if it fails. */
export async function run(program, args, options = {}) {
  const { stdout } = await promisify(execFile)(program, args, { maxBuffer: 2 ** 26, ...options });
  return stdout.trim();
}

/** Runs a module in a new Node process, where "postern" is the built package. */
export const runModule = (source, { flags = [], ...options } = {}) =>
  run(process.execPath, [...flags, "--input-type=module", "-e", source], options);

/** An empty folder that is removed when the test ends. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), "postern-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
