// Writes the README's strip of sample pictures and, given a folder, contact sheets to look through:
//   npx tsx --conditions=postern-source scripts/samples.ts [folder]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { DEFAULT_ALPHABET, image } from "../src/challenges/image.ts";
import { math } from "../src/challenges/math.ts";
import type { Challenge } from "../src/core/challenge.ts";
import { seededRandom } from "../src/core/random.ts";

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
