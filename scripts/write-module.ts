import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Writes a data module, headed by the name of the script that makes it. */
export function writeModule(path: string, script: string, body: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `// Written by ${script}. Do not edit.\n${body}\n`);
}
