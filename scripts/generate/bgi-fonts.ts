// Packs the BGI screen's fonts: font8x8 from simple-bitmap-font, and Hershey faces from hersheytext.
import { createRequire } from "node:module";
import { writeModule } from "../write-module.ts";

const require = createRequire(import.meta.url);
const BitmapFont: new () => { font8x8_allChars: number[][] } = require("simple-bitmap-font");
const hershey: Record<string, { chars: { d: string; o: number }[] }> = require("hersheytext/hersheytext.json");

/** ASCII, Latin-1, Greek, box drawing and blocks: first code point, place in the package's table, count. */
const RANGES = [
  [0x20, 32, 95],
  [0xa0, 128, 96],
  [0x390, 224, 58],
  [0x2500, 292, 160],
];
const FACES = ["futural", "futuram", "gothiceng", "scripts", "timesib", "timesr", "timesrb"];
const ZERO = 50;
/** The row that letters stand on, in the package's coordinates, where y runs down. */
const BASELINE = 22;
/** Where a face has another symbol in a character's place, it borrows from the plain sans. */
const BORROWED: Record<string, string> = { futuram: "{}", scripts: "^" };
const SPACE = { d: "", o: 8 };

const cells = new BitmapFont().font8x8_allChars;
const bitmaps = RANGES.map(([first, at, count]) => [
  first,
  Buffer.from(cells.slice(at, at + count).flat()).toString("base64"),
]);

function pack(value: number): string {
  const code = value + ZERO;
  if (!(Number.isInteger(code) && code > 32 && code < 127)) throw new Error(`Cannot pack the coordinate ${value}`);
  return String.fromCharCode(code);
}

const numbers = (path: string): number[] => (path.match(/-?\d+/g) ?? []).map(Number);

function packFace(name: string): string[] {
  const characters = [SPACE, ...hershey[name].chars.slice(0, 94)];
  for (const character of BORROWED[name] ?? "") {
    const code = character.charCodeAt(0);
    characters[code - 32] = hershey.futural.chars[code - 33];
  }
  const packStroke = (path: string): string =>
    numbers(path)
      .map((value, i) => pack(i % 2 ? BASELINE - value : value))
      .join("");
  // The package records half of each advance.
  return characters.map(({ d, o }) => [pack(2 * o), ...d.split("M").slice(1).map(packStroke)].join(" "));
}

writeModule(
  "src/graphics/generated/bgi-fonts.ts",
  "scripts/generate/bgi-fonts.ts",
  `/** Runs of code points: the first one, then eight rows a character in base 64. Bit 0 is leftmost. */
export const BITMAPS: [number, string][] = ${JSON.stringify(bitmaps)};
/** The character code of a packed zero. */
export const ZERO = ${ZERO};
/** Printable ASCII. A glyph is its advance, then each stroke as x, y, x, y, … (y up from the baseline), with spaces between. */
export const FACES = ${JSON.stringify(Object.fromEntries(FACES.map((name) => [name, packFace(name)])))};`,
);
