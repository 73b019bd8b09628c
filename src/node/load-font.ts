import { readFile } from "node:fs/promises";
import { parseFont } from "../graphics/fonts/parse.ts";
import type { Typeface } from "../graphics/fonts/typeface.ts";

/**
 * Reads a TrueType, OpenType or WOFF file, for the `font` option. Rejects if the file is missing or is no font.
 *
 * @example
 * ```ts
 * import { image } from "postern";
 * import { loadFont } from "postern/node";
 *
 * const challenge = image({ font: await loadFont("fonts/Example.ttf") });
 * ```
 */
export async function loadFont(path: string | URL): Promise<Typeface> {
  const bytes = await readFile(path);
  try {
    return parseFont(bytes);
  } catch (cause) {
    throw new TypeError(`loadFont(): ${path} is not a TrueType, OpenType or WOFF font (WOFF2 is not read)`, { cause });
  }
}
