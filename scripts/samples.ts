// Writes the README's strip of sample pictures, the galleries of docs/pictures.md and, given a folder, contact sheets:
//   npx tsx --conditions=postern-source scripts/samples.ts [folder]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { DEFAULT_ALPHABET, image } from "../src/challenges/image.ts";
import { math } from "../src/challenges/math.ts";
import { STYLE_NAMES } from "../src/challenges/picture/options.ts";
import type { Challenge } from "../src/core/challenge.ts";
import { seededRandom } from "../src/core/random.ts";
import { loadFont } from "../src/node/load-font.ts";
import { bitmapFont } from "../src/pictures/index.ts";

const GAP = 8;
// A fixed seed keeps the committed strip unchanged until the drawing changes.
const random = seededRandom(new Uint8Array(32).fill(7));

async function writeSheet(path: string, columns: number, challenges: readonly Challenge[]): Promise<void> {
  const pictures: PNG[] = [];
  for (const challenge of challenges) {
    const { state } = await challenge.create({ random, action: "default", locale: "en", theme: "light" });
    const media = await challenge.image?.(state, { random });
    if (media) pictures.push(PNG.sync.read(Buffer.from(media.bytes)));
  }
  const { width, height } = pictures[0];
  const rows = Math.ceil(pictures.length / columns);
  const sheet = new PNG({ width: columns * (width + GAP) - GAP, height: rows * (height + GAP) - GAP });
  pictures.forEach((picture, i) => {
    const [x, y] = [(i % columns) * (width + GAP), Math.floor(i / columns) * (height + GAP)];
    PNG.bitblt(picture, sheet, 0, 0, width, height, x, y);
  });
  writeFileSync(path, PNG.sync.write(sheet));
}

mkdirSync("docs/images", { recursive: true });
await writeSheet("docs/images/samples.png", 4, [image(), math(), image({ background: "#111827" }), math()]);

await writeSheet(
  "docs/images/styles.png",
  4,
  STYLE_NAMES.map((style) => image({ style, caption: style })),
);

const cyrillic = await loadFont("node_modules/@fontsource/pt-sans/files/pt-sans-cyrillic-700-normal.woff");
const bitmaps = ["tiny", "small", "mediumbold", "large", "giant"] as const;
await writeSheet("docs/images/fonts.png", 4, [
  ...bitmaps.map((name) => image({ style: "rect", font: bitmapFont(name), caption: name })),
  image({ font: bitmapFont("giant"), caption: "giant, warped" }),
  image({ style: "circle", font: cyrillic, alphabet: "БГДЖЛФЦЯ", caption: "loadFont" }),
  image({ font: cyrillic, alphabet: "БГДЖЛФЦЯ", caption: "loadFont, warped" }),
]);

await writeSheet("docs/images/options.png", 4, [
  image({ style: "ec", scramble: true }),
  image({ style: "circle", scramble: true, font: bitmapFont("giant") }),
  image({ style: "ellipse", angle: 10 }),
  image({ style: "rect", lines: 5, thickness: 2, textBehind: true }),
  image({ style: "blank", particles: { density: 200, dots: 3 } }),
  image({ style: "box", lineColor: "#172554", caption: { text: "example.org", corner: "bottom-left", strip: false } }),
  math({ style: "default", scramble: true, background: "#111827" }),
  math({ angle: -12, frame: true, particles: true }),
]);

const folder = process.argv[2];
if (folder) {
  mkdirSync(folder, { recursive: true });
  for (const difficulty of ["easy", "normal", "hard"] as const) {
    for (const challenge of [image({ difficulty }), math({ difficulty })]) {
      await writeSheet(join(folder, `${challenge.name}-${difficulty}.png`), 5, new Array(50).fill(challenge));
    }
  }
  const letters = [...DEFAULT_ALPHABET].map((alphabet) => image({ alphabet, difficulty: "hard" }));
  await writeSheet(join(folder, "alphabet.png"), 6, [...letters, ...letters]);
}
