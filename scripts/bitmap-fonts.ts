// Extracts five X11 bitmap fonts. Needs the Debian packages xfonts-base and pcf2bdf:
//   npx tsx scripts/bitmap-fonts.ts && npm run format
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

const FOLDER = "/usr/share/fonts/X11/misc";
const SOURCES = { tiny: "5x8", small: "6x13", mediumbold: "7x13B", large: "8x16", giant: "9x15B" };

const latin1 = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
const characters = [...latin1.filter((each) => /[ -~¡-¬®-ÿ]/.test(each)), "−"];

function extract(source: string): object {
  const input = gunzipSync(readFileSync(`${FOLDER}/${source}.pcf.gz`));
  const bdf = execFileSync("pcf2bdf", { input, encoding: "latin1", maxBuffer: 1 << 24 });
  const cell = /^FONTBOUNDINGBOX (.+)$/m.exec(bdf)?.[1] ?? "";
  const [width, height, , bottom] = cell.split(" ").map(Number);
  const bitmaps = new Map<string, string>();
  for (const [, code, box, rows] of bdf.matchAll(/^ENCODING (\d+)$.*?^BBX (.+?)\nBITMAP\n(.*?)ENDCHAR/gms)) {
    if (box === cell) bitmaps.set(String.fromCodePoint(Number(code)), rows.replaceAll("\n", ""));
  }
  // 8x16 covers Latin-1 only, and its hyphen is as wide as its plus.
  if (!bitmaps.has("−")) bitmaps.set("−", bitmaps.get("-") ?? "");
  const hex = characters.map((character) => {
    const rows = bitmaps.get(character);
    if (!rows) throw new Error(`${source} has no full cell for "${character}"`);
    return rows;
  });
  return { width, height, ascent: height + bottom, rows: Buffer.from(hex.join(""), "hex").toString("base64") };
}

const fonts = Object.fromEntries(Object.entries(SOURCES).map(([name, source]) => [name, extract(source)]));
writeFileSync(
  "src/graphics/fonts/data/bitmaps.ts",
  `// Made by scripts/bitmap-fonts.ts from the X11 fonts ${Object.values(SOURCES).join(", ")}. See NOTICE.

/** The characters of every font, in the order of their cells. */
export const CHARACTERS: string = ${JSON.stringify(characters.join(""))};

/** \`rows\` is base64: each row of each cell fills whole bytes, with the leftmost pixel in the highest bit. */
export const BITMAPS = ${JSON.stringify(fonts, null, 2)};
`,
);
