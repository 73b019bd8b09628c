import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { BITMAPS } from "../src/graphics/fonts/data/bitmaps.ts";

const MATH_APP = 'import { createGate, math } from "postern"; export const gate = createGate({ challenge: math() });';
const FULL_APP = `${MATH_APP} export * as pictures from "postern/pictures"; export { initgraph } from "postern/graphics";`;

/** The optional parts that an app's bundle holds. Without splitting, dynamic imports are in it too. */
async function extrasIn(contents, platform) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: "esm",
    platform,
    write: false,
    metafile: true,
  });
  const [{ text }] = outputFiles;
  const inputs = Object.keys(Object.values(metafile.outputs)[0].inputs);
  expect(Object.keys(metafile.inputs)).toContain("dist/index.js");
  const found = {
    screen: text.includes("floodfill"),
    strokeFonts: text.includes("futural"),
    bitmapFonts: Object.values(BITMAPS).some(({ rows }) => text.includes(rows)),
    opentype: text.includes("unitsPerEm"),
    jpeg: inputs.some((path) => path.includes("jpeg-js")),
    gif: inputs.some((path) => path.includes("gifenc")),
  };
  return Object.keys(found).filter((part) => found[part]);
}

describe.each(["node", "browser"])("bundled for %s", (platform) => {
  test("an app with only math() holds no screen, extra font, font parser or extra encoder", async () => {
    expect(await extrasIn(MATH_APP, platform)).toEqual([]);
  });

  test("an app that imports them is seen to hold them all", async () => {
    const all = ["screen", "strokeFonts", "bitmapFonts", "opentype", "jpeg", "gif"];
    expect(await extrasIn(FULL_APP, platform)).toEqual(all);
  });
});
