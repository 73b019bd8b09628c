// Flattens a choice of Lucide icons into packed polygons. Lucide's font has the strokes already turned into outlines.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import opentype from "opentype.js";
import { PACKED_EM, PACKED_ZERO, type PackedGlyph } from "../../src/graphics/font.ts";
import { writeModule } from "../write-module.ts";

type Point = readonly [x: number, y: number];

/** Everyday things, one of each sort: no letters, arrows, weapons, drugs, brands, or signs of faith or politics. */
const CHOSEN = `
  alarm-clock anchor anvil apple armchair atom award backpack balloon banana bath bell bike binoculars bird book-open
  bot briefcase bug cake camera candy car carrot castle cat chef-hat cherry chess-knight cloud-rain coffee cooking-pot
  crown dices drum dumbbell ear eye factory fence fish flag flashlight flask-conical flower-2 footprints fuel
  gamepad-2 gem gift glasses globe graduation-cap grape guitar hamburger hammer hand headphones heart helicopter
  hourglass house ice-cream-cone key-round lamp leaf lightbulb lock magnet mail map megaphone mic mountain music
  paint-roller palette paperclip paw-print pencil phone piggy-bank pin pizza plane plug printer puzzle rabbit rainbow
  rocket sailboat scale scissors shirt shopping-cart shovel signpost snail snowflake sprout squirrel star stethoscope
  sun telescope tent tractor traffic-cone tree-palm tree-pine trophy turtle umbrella utensils watch wheat wrench zap`;
/** Pairs that the test for look-alikes must catch: a turn, a mirror image, and a small difference. */
const CONTROLS = "thumbs-up thumbs-down undo redo lock lock-open";
/** In packed units. Keeps each step a printable character. */
const LONGEST_EDGE = 44;
/** How far a polygon may stray from its curve, in packed units. */
const TOLERANCE = 0.8;
const SAMPLES_PER_CURVE = 8;

const read = (file: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(`lucide-static/${file}`));
const fontFile = read("font/lucide.ttf");
// opentype.js cannot parse this font's ligature table. It is not needed, and under an unknown tag it is skipped.
fontFile.write("skip", fontFile.indexOf("GSUB"));
const font = opentype.parse(new Uint8Array(fontFile).buffer);
const codePoints: Record<string, number> = JSON.parse(read("font/codepoints.json").toString());

/** Closed contours, finely sampled, around the middle of the icon's square. */
function trace(name: string): Point[][] {
  const glyph = Object.hasOwn(codePoints, name) && font.charToGlyph(String.fromCodePoint(codePoints[name]));
  if (!glyph || glyph.index === 0) throw new Error(`Lucide has no icon "${name}"`);
  const baseline = PACKED_EM * (font.ascender / font.unitsPerEm - 0.5);
  const contours: Point[][] = [];
  for (const command of glyph.getPath(-PACKED_EM / 2, baseline, PACKED_EM).commands) {
    if (command.type === "C") throw new Error("Expected TrueType outlines, which have no cubic curves");
    if (command.type === "M") contours.push([]);
    const points = contours[contours.length - 1];
    if (command.type === "M" || command.type === "L") points.push([command.x, command.y]);
    if (command.type !== "Q") continue;
    const [x, y] = points[points.length - 1];
    for (let sample = 1; sample <= SAMPLES_PER_CURVE; sample++) {
      const t = sample / SAMPLES_PER_CURVE;
      const at = (a: number, b: number, c: number): number => (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t * t * c;
      points.push([at(x, command.x1, command.x), at(y, command.y1, command.y)]);
    }
  }
  return contours.map((points) => [...points, points[0]]);
}

/** Douglas-Peucker, which also splits long edges. Leaves out the last point. */
function simplify(points: readonly Point[]): Point[] {
  const [x0, y0] = points[0];
  const [x1, y1] = points[points.length - 1];
  const length = Math.hypot(x1 - x0, y1 - y0);
  const strays = points.map(([x, y]) =>
    length < 1 ? Math.hypot(x - x0, y - y0) : Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / length,
  );
  const furthest = strays.indexOf(Math.max(...strays));
  if (strays[furthest] > TOLERANCE && furthest < points.length - 1) {
    return [...simplify(points.slice(0, furthest + 1)), ...simplify(points.slice(furthest))];
  }
  const pieces = Math.ceil(length / LONGEST_EDGE);
  return Array.from({ length: pieces }, (_, i) => [x0 + ((x1 - x0) * i) / pieces, y0 + ((y1 - y0) * i) / pieces]);
}

function pack(name: string): PackedGlyph {
  const polygons = trace(name)
    .map(simplify)
    .filter((points) => points.length > 2);
  const contours = polygons.map((points): [number, number, string] => {
    const values = points.flat().map(Math.round);
    const steps = values.slice(2).map((value, i) => value - values[i] + PACKED_ZERO);
    return [values[0], values[1], String.fromCharCode(...steps)];
  });
  return [PACKED_EM, ...contours];
}

function write(file: string, constant: string, list: string): void {
  const names = list.trim().split(/\s+/);
  const icons = Object.fromEntries(names.map((name) => [name, pack(name)]));
  writeModule(
    `src/challenges/icons/generated/${file}.ts`,
    "scripts/generate/icons.ts",
    `import type { PackedGlyph } from "../../../graphics/font.ts";
export const ${constant}: Record<string, PackedGlyph> = ${JSON.stringify(icons)};`,
  );
}

write("icons", "ICONS", CHOSEN);
write("controls", "CONTROLS", CONTROLS);
