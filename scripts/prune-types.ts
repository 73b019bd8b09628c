import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** Removes the declaration files in `folder` that none of `entries` leads to. */
export function pruneTypes(folder: string, entries: string[]): void {
  const reached = new Set(entries.map((entry) => resolve(entry)));
  for (const file of reached) {
    for (const [, target] of readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.[jt]s"/g)) {
      reached.add(resolve(dirname(file), `${target}.d.ts`));
    }
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".d.ts") && !reached.has(resolve(folder, name))) rmSync(resolve(folder, name));
  }
}
