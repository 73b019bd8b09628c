import type { Outline } from "./outline.ts";

/** One character's shape, in ems from the left end of its baseline. Shared between callers: do not change it. */
export interface Glyph {
  readonly advance: number;
  /** Edges are short, so that moving the points bends the strokes. Empty for a space. */
  readonly outline: Outline;
}

/** A scalable font. */
export interface OutlineFont {
  /** The usual thickness of a stroke, in ems. */
  readonly stem: number;
  /** The glyph of one code point, if the font has it. */
  glyph(character: string): Glyph | undefined;
}

/** An advance, then for each contour its first point and the steps to the others, one character per coordinate. */
export type PackedGlyph = readonly [advance: number, ...contours: (readonly [x: number, y: number, steps: string])[]];

/** Packed coordinates are whole numbers of this many to the em. */
export const PACKED_EM = 256;
/** The character code of a step of zero. */
export const PACKED_ZERO = 80;

/** A font that unpacks each glyph on first use. */
export function packedFont(glyphs: Readonly<Record<string, PackedGlyph>>, stem: number): OutlineFont {
  const unpacked = new Map<string, Glyph>();
  return {
    stem,
    glyph(character) {
      if (!unpacked.has(character) && Object.hasOwn(glyphs, character)) {
        unpacked.set(character, unpack(glyphs[character]));
      }
      return unpacked.get(character);
    },
  };
}

function unpack([advance, ...contours]: PackedGlyph): Glyph {
  const outline = contours.map(([x, y, steps]) => {
    const points = [x, y];
    for (let i = 0; i < steps.length; i++) points.push(points[i] + steps.charCodeAt(i) - PACKED_ZERO);
    return points.map((value) => value / PACKED_EM);
  });
  return { advance: advance / PACKED_EM, outline };
}
