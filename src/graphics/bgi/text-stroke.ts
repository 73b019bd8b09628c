import { FACES, ZERO } from "../generated/bgi-fonts.ts";
import { type Face, QUESTION_MARK } from "./text-face.ts";

interface StrokeFont {
  readonly face: keyof typeof FACES;
  /** Pixels per Hershey unit at size 4, along and across the text. */
  readonly x?: number;
  readonly y?: number;
  /** The pen's width in Hershey units. Without one, strokes are one pixel wide at every size. */
  readonly weight?: number;
}

/** Font numbers 1 to 10. Hershey drew nothing like SMALL, EUROPEAN or BOLD, so those reshape his plain sans. */
export const STROKE_FONTS: readonly StrokeFont[] = [
  { face: "timesrb" },
  { face: "futural", x: 0.4, y: 0.4 },
  { face: "futuram" },
  { face: "gothiceng" },
  { face: "scripts" },
  { face: "futural" },
  { face: "timesib" },
  { face: "timesr" },
  { face: "futural", x: 1.6, y: 1.1 },
  { face: "futural", x: 1.3, y: 1.3, weight: 3 },
];

/** No glyph reaches further than this outside its cell, in Hershey units. */
const OVERHANG = 20;

/** A stroke font, stretched along and across the text. Glyphs are read straight from their packed form. */
export function strokeFace(font: number, stretchX: number, stretchY: number): Face {
  const { face, x = 1, y = 1, weight = 0 } = STROKE_FONTS[font - 1];
  const { depth, glyphs } = FACES[face];
  const scaleX = x * stretchX;
  const scaleY = y * stretchY;
  const radius = Math.floor((weight * Math.min(scaleX, scaleY)) / 2);
  const glyphOf = (code: number): string => glyphs[code - 32] ?? glyphs[QUESTION_MARK - 32];
  const scaled = (packed: string, at: number, scale: number): number =>
    Math.round((packed.charCodeAt(at) - ZERO) * scale);

  return {
    height: Math.round(depth * scaleY) + 2 * radius + 1,
    overhang: Math.ceil(OVERHANG * scaleX) + radius,
    advance: (code) => scaled(glyphOf(code), 0, scaleX),
    draw(surface, code, left) {
      for (const stroke of glyphOf(code).split(" ").slice(1)) {
        let [fromX, fromY] = [0, 0];
        for (let i = 0; i < stroke.length; i += 2) {
          const toX = left + scaled(stroke, i, scaleX);
          const toY = radius + scaled(stroke, i + 1, scaleY);
          // Thick lines have no caps, so their joints would gape.
          if (radius > 0) surface.bar(toX - radius, toY - radius, toX + radius, toY + radius);
          if (i > 0) surface.line(fromX, fromY, toX, toY, 2 * radius + 1);
          [fromX, fromY] = [toX, toY];
        }
      }
    },
  };
}
