import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, resolve } from "node:path";

/** Characters that look like a space or like nothing. They come along with text that is copied from a web page. */
const INVISIBLE = /(?! )[\p{Z}\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/u;

/** An absolute path, with `~` for the home folder. */
export const pathFrom = (folder: string, path: string): string =>
  resolve(folder, path.replace(/^~(?=$|[\\/])/, homedir));

/** Throws if a part of `path` that does not exist has such a character. What exists is used, whatever its name. */
export function checkVisible(path: string, what: string): void {
  for (let part = resolve(path); !existsSync(part) && part !== dirname(part); part = dirname(part)) {
    const code = INVISIBLE.exec(basename(part))?.[0].charCodeAt(0);
    if (code === undefined) continue;
    const name = code === 0xa0 ? "a no-break space" : "an invisible character";
    throw new Error(`${what} has ${name} (U+${code.toString(16).toUpperCase().padStart(4, "0")}). Type the path again`);
  }
}
