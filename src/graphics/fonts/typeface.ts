import type { Glyph, OutlineFont } from "../font.ts";

/** A font for pictures, as made by `bitmapFont`, `parseFont` or `loadFont`. */
export interface Typeface extends OutlineFont {
  /** Only in a bitmap font: the height of a cell in pixels, which is its em. */
  readonly cellHeight?: number;
}

/** Remembers the glyphs that `make` finds. */
export function cachedGlyphs(make: (character: string) => Glyph | undefined): OutlineFont["glyph"] {
  const known = new Map<string, Glyph>();
  return (character) => {
    const glyph = known.get(character) ?? make(character);
    if (glyph) known.set(character, glyph);
    return glyph;
  };
}

/** Whether the font can draw every character. */
export function covers(font: OutlineFont, text: string): boolean {
  return [...text].every((character) => font.glyph(character));
}

/** The width of undistorted text, in ems. */
export function advanceOf(font: OutlineFont, text: string): number {
  return [...text].reduce((sum, character) => sum + (font.glyph(character)?.advance ?? 0), 0);
}
