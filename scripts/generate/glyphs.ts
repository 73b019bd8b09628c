// Flattens Atkinson Hyperlegible into packed polygons, so that drawing needs no font file and no font parser.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import opentype, { type PathCommand } from "opentype.js";
import { PACKED_EM, PACKED_ZERO, type PackedGlyph } from "../../src/graphics/font.ts";
import { writeModule } from "../write-module.ts";

type Point = readonly [x: number, y: number];

const SOURCE = "@fontsource/atkinson-hyperlegible/files/atkinson-hyperlegible-latin-400-normal.woff";
/** In packed units. Keeps each step a printable character, and each edge short enough to be bent. */
const LONGEST_EDGE = 40;
/** How far a polygon may stray from its curve, in packed units. */
const TOLERANCE = 1;

function flatten(commands: readonly PathCommand[]): Point[][] {
  const contours: Point[][] = [];
  for (const command of commands) {
    if (command.type === "C") throw new Error("Expected TrueType outlines, which have no cubic curves");
    if (command.type === "M") contours.push([[command.x, command.y]]);
    if (command.type !== "L" && command.type !== "Q") continue;
    const points = contours[contours.length - 1];
    const end: Point = [command.x, command.y];
    extend(points, end, command.type === "Q" ? [command.x1, command.y1] : undefined);
  }
  for (const points of contours) extend(points, points[0]);
  return contours.map((points) => points.slice(0, -1));
}

/** Continues a contour with a line, or with a quadratic curve if there is a control point. */
function extend(points: Point[], [x2, y2]: Point, control?: Point): void {
  const [x0, y0] = points[points.length - 1];
  const [x1, y1] = control ?? [(x0 + x2) / 2, (y0 + y2) / 2];
  const bend = Math.hypot(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2) / 4;
  const speed = 2 * Math.max(Math.hypot(x1 - x0, y1 - y0), Math.hypot(x2 - x1, y2 - y1));
  const pieces = Math.ceil(Math.max(Math.sqrt(bend / TOLERANCE), speed / LONGEST_EDGE));
  for (let piece = 1; piece <= pieces; piece++) {
    const t = piece / pieces;
    const at = (a: number, b: number, c: number): number => (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t * t * c;
    points.push([at(x0, x1, x2), at(y0, y1, y2)]);
  }
}

function pack(points: readonly Point[]): [number, number, string] {
  const values = points.flat().map(Math.round);
  const steps = values.slice(2).map((value, i) => value - values[i] + PACKED_ZERO);
  return [values[0], values[1], String.fromCharCode(...steps)];
}

const font = opentype.parse(new Uint8Array(readFileSync(createRequire(import.meta.url).resolve(SOURCE))).buffer);

function contoursOf(character: string): Point[][] {
  if (character !== "0") return flatten(font.charToGlyph(character).getPath(0, 0, PACKED_EM).commands);
  // The font's zero is slashed, and with a curve through it reads as 8. A narrowed O takes its place.
  const [outer, inner] = contoursOf("O").sort((a, b) => halfWidth(b) - halfWidth(a));
  const centre = font.getAdvanceWidth("O", PACKED_EM) / 2;
  const advance = font.getAdvanceWidth("0", PACKED_EM);
  // Both rings lose the same width, which keeps the stroke's weight.
  const loss = halfWidth(outer) - advance * 0.39;
  return [outer, inner].map((ring) =>
    ring.map(([x, y]) => [advance / 2 + (x - centre) * (1 - loss / halfWidth(ring)), y]),
  );
}

function halfWidth(points: readonly Point[]): number {
  const xs = points.map(([x]) => x);
  return (Math.max(...xs) - Math.min(...xs)) / 2;
}

const latin1 = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
const glyphs: Record<string, PackedGlyph> = {};
for (const character of [...latin1.filter((each) => /[ -~À-öø-ÿ]/.test(each)), "−"]) {
  const glyph = font.charToGlyph(character);
  if (glyph.index === 0) throw new Error(`The font has no "${character}"`);
  const advance = Math.round(((glyph.advanceWidth ?? 0) * PACKED_EM) / font.unitsPerEm);
  glyphs[character] = [advance, ...contoursOf(character).map(pack)];
}
const minus = font.charToGlyph("−").getBoundingBox();

writeModule(
  "src/graphics/generated/glyphs.ts",
  "scripts/generate/glyphs.ts",
  `import type { PackedGlyph } from "../font.ts";
export const STEM: number = ${(minus.y2 - minus.y1) / font.unitsPerEm};
export const GLYPHS: Record<string, PackedGlyph> = ${JSON.stringify(glyphs)};`,
);
