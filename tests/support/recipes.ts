import { readFileSync } from "node:fs";

/** The code block of a page that contains `text`. */
export function recipe(page, text) {
  const blocks = [...readFileSync(page, "utf8").matchAll(/^```\w*\n(.*?)^```/gms)].map(([, code]) => code);
  const found = blocks.find((code) => code.includes(text));
  if (!found) throw new Error(`${page} has no code block with ${text}`);
  return found;
}
