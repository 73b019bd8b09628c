import type { Face } from "./face.ts";

/** A point of a glyph: x from the left of its cell, and y up from the baseline. */
export type StrokePoint = readonly [x: number, y: number];

/** Points that are joined by lines. */
export type Stroke = readonly StrokePoint[];

export interface StrokeGlyph {
  readonly advance: number;
  readonly strokes: readonly Stroke[];
}

/** A font of lines. Lengths are pixels at size 4. */
export interface StrokeFont {
  readonly height: number;
  /** How far the baseline lies below the top of the text. */
  readonly baseline: number;
  /** Turns a scaled length into whole pixels. */
  toPixels(length: number): number;
  glyph(code: number): StrokeGlyph;
}

/** A scale as a fraction, so that whole results come out exact. */
export type Ratio = readonly [multiplier: number, divisor: number];

/** No stroke font reaches further than this outside a cell, at size 4. The numbers in a .CHR file set the bound. */
const MAX_OVERHANG = 64;

/** Moves every point of some strokes. */
export function mapPoints(strokes: readonly Stroke[], move: (x: number, y: number) => StrokePoint): Stroke[] {
  return strokes.map((stroke) => stroke.map(([x, y]) => move(x, y)));
}

/** A stroke font, scaled along and across the text. */
export function strokeFace(font: StrokeFont, along: Ratio, across: Ratio): Face {
  const scale = (length: number, [multiplier, divisor]: Ratio): number =>
    font.toPixels((length * multiplier) / divisor);
  const baseline = scale(font.baseline, across);
  return {
    height: scale(font.height, across),
    overhang: Math.max(scale(MAX_OVERHANG, along), scale(MAX_OVERHANG, across)) + 1,
    advance: (code) => scale(font.glyph(code).advance, along),
    draw(surface, code, left) {
      const { advance, strokes } = font.glyph(code);
      // Characters scaled down to no width would all be drawn on one spot, however long the text.
      if (advance > 0 && scale(advance, along) === 0) return;
      const place = (x: number, y: number): StrokePoint => [left + scale(x, along), baseline - scale(y, across)];
      for (const stroke of mapPoints(strokes, place)) {
        for (let i = 1; i < stroke.length; i++) surface.line(...stroke[i - 1], ...stroke[i]);
      }
    },
  };
}
