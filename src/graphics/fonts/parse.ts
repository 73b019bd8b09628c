import type { Font, PathCommand } from "opentype.js";
// @ts-expect-error This file has no types, but it is the only entry whose exports Node and bundlers see alike.
import { parse } from "opentype.js/dist/opentype.mjs";
import type { Glyph } from "../font.ts";
import type { Contour } from "../outline.ts";
import { cachedGlyphs, type Typeface } from "./typeface.ts";

/** In ems: short enough for curves to look round and for straight strokes to bend. */
const CURVE_STEP = 0.05;
const LINE_STEP = 0.15;
/** Bounds the work that a damaged glyph can cause. */
const MAX_PIECES = 32;
/** Font files do not state the weight of a stroke. This is that of a regular face, in ems. */
const STEM = 0.08;

/**
 * Reads a TrueType, OpenType or WOFF font, for the `font` option. Throws a TypeError for anything else.
 * Characters are drawn one by one from left to right, without ligatures or joining.
 *
 * @example
 * ```ts
 * import { readFile } from "node:fs/promises";
 * import { image } from "postern";
 * import { parseFont } from "postern/pictures";
 *
 * const challenge = image({ font: await parseFont(await readFile("fonts/Example.ttf")) });
 * ```
 */
export function parseFont(bytes: Uint8Array | ArrayBuffer): Typeface {
  if (!(ArrayBuffer.isView(bytes) || bytes instanceof ArrayBuffer)) {
    throw new TypeError('parseFont(): "bytes" must be a Uint8Array or ArrayBuffer. For a path, use loadFont()');
  }
  let font: Font;
  try {
    // A copy, since glyphs are read on first use and a Buffer may be a slice of a shared pool.
    font = parse(new Uint8Array(new Uint8Array(bytes)).buffer);
  } catch (cause) {
    throw new TypeError('parseFont(): "bytes" is not a TrueType, OpenType or WOFF font (WOFF2 is not read)', { cause });
  }
  return { stem: STEM, glyph: cachedGlyphs((character) => readGlyph(font, character)) };
}

function readGlyph(font: Font, character: string): Glyph | undefined {
  const index = font.charToGlyphIndex(character);
  if (!(index > 0)) return undefined;
  const glyph = font.glyphs.get(index);
  const outline = flatten(glyph.getPath(0, 0, 1).commands);
  // Colour and bitmap glyphs have no outline, and would leave a gap that the visitor is asked to read.
  if (outline.length === 0 && character.trim() !== "") return undefined;
  return { advance: (glyph.advanceWidth ?? 0) / font.unitsPerEm, outline };
}

function flatten(commands: readonly PathCommand[]): Contour[] {
  const contours: Contour[] = [];
  for (const command of commands) {
    const points = contours[contours.length - 1];
    if (command.type === "M") contours.push([command.x, command.y]);
    else if (command.type === "L") extend(points, [command.x], [command.y]);
    else if (command.type === "Q") extend(points, [command.x1, command.x], [command.y1, command.y]);
    else if (command.type === "C") {
      extend(points, [command.x1, command.x2, command.x], [command.y1, command.y2, command.y]);
    }
  }
  for (const points of contours) extend(points, [points[0]], [points[1]]);
  return contours.filter((points) => points.length >= 6);
}

/** Continues a contour with the Bézier curve of the given control points. */
function extend(points: Contour, nextXs: number[], nextYs: number[]): void {
  const xs = [points[points.length - 2], ...nextXs];
  const ys = [points[points.length - 1], ...nextYs];
  const length = nextXs.reduce((sum, x, i) => sum + Math.hypot(x - xs[i], nextYs[i] - ys[i]), 0);
  const pieces = Math.min(MAX_PIECES, Math.ceil(length / (nextXs.length === 1 ? LINE_STEP : CURVE_STEP)));
  for (let piece = 1; piece <= pieces; piece++) points.push(bezier(xs, piece / pieces), bezier(ys, piece / pieces));
}

function bezier(values: readonly number[], t: number): number {
  if (values.length === 1) return values[0];
  return bezier(values.slice(0, -1), t) * (1 - t) + bezier(values.slice(1), t) * t;
}
