import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe } from "vitest";
import { skipLoudly } from "./programs.ts";
import { run } from "./run.ts";

/** The last release. Programs, tokens and data made with it must work with this build. */
export const RELEASED_COMMIT = "1c5f662";

const CACHE = resolve("node_modules/.cache");

const hasReleasedCommit = await run("git", ["cat-file", "-e", `${RELEASED_COMMIT}^{commit}`]).then(
  () => true,
  () => false,
);

/** A suite that needs the released commit. An unpacked archive has no history to take it from, and skips it. */
export const describeReleased = (title, body) =>
  hasReleasedCommit ? describe(title, body) : skipLoudly(title, "this checkout lacks the released commit");

/**
 * Builds the released commit from git history, once per install, and gives its folder, with `dist/` inside. It lies
 * below node_modules, so it finds this checkout's packages and needs no install of its own.
 */
export async function buildReleased() {
  const folder = join(CACHE, `postern-${RELEASED_COMMIT}`);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const work = mkdtempSync(join(CACHE, "postern-building-"));
  await run("git", ["archive", "--output", join(work, "source.tar"), RELEASED_COMMIT]);
  await run("tar", ["-xf", "source.tar"], { cwd: work });
  await run("npm", ["run", "-s", "build"], { cwd: work });
  // Vitest runs with this condition, which would lead Node from the built files back to the source.
  const manifest = join(work, "package.json");
  writeFileSync(manifest, readFileSync(manifest, "utf8").replace('"postern-source"', '"unused"'));
  try {
    renameSync(work, folder);
  } catch {
    // Another test file has built it meanwhile.
    rmSync(work, { recursive: true });
  }
  return folder;
}
