// The ten built-in stroke fonts: Hershey's free faces, scaled to the sizes of Borland's fonts.
import { FACES, ZERO } from "../../generated/bgi-fonts.ts";
import { QUESTION_MARK } from "./face.ts";
import { outlineStrokes } from "./hollow.ts";
import { composeGlyph } from "./latin1.ts";
import { mapPoints, type StrokeFont, type StrokeGlyph, type StrokePoint } from "./stroke.ts";

interface FontDesign {
  readonly face: keyof typeof FACES;
  /** Borland's `textheight` at size 4. */
  readonly height: number;
  /** Pixels per Hershey unit at size 4. `scaleX` gives ordinary text the width that Borland's font gives it. */
  readonly scaleX: number;
  readonly scaleY?: number;
  /** How far the face reaches below the baseline, in Hershey units. */
  readonly descent?: number;
  /** Makes the font hollow: it shows the outline of what a pen of this radius, in pixels, would draw. */
  readonly penRadius?: number;
}

/** Font numbers 1 to 10. Hershey drew nothing like SMALL, EUROPEAN or BOLD, so those reshape his plain sans. */
const DESIGNS: readonly FontDesign[] = [
  { face: "timesrb", height: 31, scaleX: 0.905 },
  { face: "futural", height: 9, scaleX: 0.335, scaleY: 2 / 7 },
  { face: "futuram", height: 32, scaleX: 0.921 },
  { face: "gothiceng", height: 32, scaleX: 0.936 },
  { face: "scripts", height: 37, scaleX: 0.962, descent: 12 },
  { face: "futural", height: 35, scaleX: 0.796 },
  { face: "timesib", height: 31, scaleX: 0.926 },
  { face: "timesr", height: 35, scaleX: 1.054 },
  { face: "futural", height: 55, scaleX: 1.509, scaleY: 11 / 7 },
  { face: "futural", height: 60, scaleX: 1.555, scaleY: 11 / 7, penRadius: 2.9 },
];

/** The space between a letter and its accent, in Hershey units. */
const ACCENT_GAP = 3;

function unpack(packed: string): StrokeGlyph {
  const [advance, ...strokes] = packed.split(" ");
  const numberAt = (text: string, at: number): number => text.charCodeAt(at) - ZERO;
  const pointsOf = (text: string): StrokePoint[] =>
    Array.from({ length: text.length / 2 }, (_, i) => [numberAt(text, 2 * i), numberAt(text, 2 * i + 1)]);
  return { advance: numberAt(advance, 0), strokes: strokes.map(pointsOf) };
}

function createFont(design: FontDesign): StrokeFont {
  const { face, height, scaleX, scaleY = 1, descent = 7, penRadius = 0 } = design;
  const baseline = Math.floor(height - 1 - descent * scaleY - penRadius);
  const ascent = (baseline - penRadius) / scaleY;
  const ascii = (character: string): StrokeGlyph => unpack(FACES[face][character.charCodeAt(0) - 32]);
  const source = { ascii, ascent, accentGap: ACCENT_GAP + penRadius / scaleY };

  function build(code: number): StrokeGlyph | undefined {
    const character = String.fromCodePoint(code);
    const found = code >= 32 && code < 127 ? ascii(character) : composeGlyph(character, source);
    if (!found) return undefined;
    // Brackets are taller than some fonts' cells, and are shortened to fit.
    const strokes = mapPoints(found.strokes, (x, y) => [x * scaleX, Math.max(-descent, Math.min(y, ascent)) * scaleY]);
    return {
      advance: Math.round(found.advance * scaleX),
      strokes: penRadius ? outlineStrokes(strokes, penRadius) : strokes,
    };
  }

  const glyphs = new Map<number, StrokeGlyph>();
  function glyph(code: number): StrokeGlyph {
    const found = glyphs.get(code) ?? build(code);
    if (!found) return glyph(QUESTION_MARK);
    glyphs.set(code, found);
    return found;
  }
  return { height, baseline, toPixels: Math.round, glyph };
}

const fonts: StrokeFont[] = [];

/** The built-in stroke font with a number from 1 to 10. Its glyphs are built on first use. */
export function builtInFont(number: number): StrokeFont {
  fonts[number] ??= createFont(DESIGNS[number - 1]);
  return fonts[number];
}
