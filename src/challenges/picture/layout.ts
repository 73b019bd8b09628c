import type { Random } from "../../core/random.ts";
import type { Glyph } from "../../graphics/font.ts";
import { type Box, boundsOf, type Outline, scaleAndMove, union } from "../../graphics/outline.ts";
import type { Distortion } from "./difficulty.ts";
import type { Style } from "./style.ts";
import { turnLine } from "./turn.ts";
import { wave } from "./wave.ts";

/** A line of text to draw. */
export interface TextLine {
  text: string;
  /** The position of a character that must stay upright, unbent and clear of all else: the operator of a sum. */
  operatorAt?: number;
}

/** Distorted text, placed within the picture's margins. */
export interface Layout {
  /** One outline per character, in pixels. */
  shapes: Outline[];
  /** Pixels to the em, after any shrinking. */
  size: number;
}

/** With the bounds of each shape, which fitting has measured anyway. */
type MeasuredLayout = Layout & { boxes: Box[] };

/** Half the height of a capital, in ems: glyphs turn about this level. */
const MIDDLE = 0.33;
/** Free ems on each side of an operator. */
export const OPERATOR_GAP = 0.16;
/** How far a glyph may reach under its neighbour's overhang, in ems. */
const MAX_KERNING = 0.06;
const BANDS = 16;
const BANDS_PER_EM = 6;

/** Distorts each glyph, pushes them together, bends the line and only then measures it and fits it in. */
export function layOut({ text, operatorAt }: TextLine, style: Style, random: Random): MeasuredLayout {
  const { distortion, font } = style;
  const shapes: Outline[] = [];
  const rightEdges: number[] = new Array(BANDS).fill(-Infinity);
  let end = 0;
  let lean = random.pick([-1, 1]);

  for (const character of text) {
    const glyph = font.glyph(character);
    if (!glyph) throw new RangeError("The text has a character that the font lacks");
    const isOperator = shapes.length === operatorAt;
    // The direction mostly alternates, because OCR reads evenly slanted text as easily as italics.
    if (random.float() < 0.75) lean = -lean;
    // 1 and 7 are turned less, or they would look alike.
    const slant = character === "1" || character === "7" ? lean * 0.35 : lean;
    const shape = isOperator
      ? transformGlyph(glyph, 1.1, random.float(-0.05, 0.05), 0)
      : distort(glyph, slant, distortion, random);
    shapes.push(shape);
    if (shape.length === 0) {
      end += glyph.advance;
      rightEdges.fill(end);
      continue;
    }
    if (isOperator) {
      end = append(shape, end + OPERATOR_GAP - boundsOf(shape).left, rightEdges) + OPERATOR_GAP + distortion.overlap;
      rightEdges.fill(end);
    } else end = append(shape, touchingShift(shape, rightEdges, end - MAX_KERNING) - distortion.overlap, rightEdges);
  }

  warp(shapes, operatorAt, distortion.warp, random);
  turnLine(shapes, style.angle, operatorAt);
  return fitIn(shapes, style, random);
}

function distort(glyph: Glyph, lean: number, { resize, turn, lift }: Distortion, random: Random): Outline {
  return transformGlyph(
    glyph,
    1 + random.float(-resize, resize),
    lean * turn * random.float(0.3, 1),
    random.float(-lift, lift),
  );
}

function transformGlyph(glyph: Glyph, scale: number, angle: number, lift: number): Outline {
  const cos = Math.cos(angle) * scale;
  const sin = Math.sin(angle) * scale;
  return glyph.outline.map((source) => {
    const points = source.slice();
    for (let i = 0; i < points.length; i += 2) {
      const x = source[i] - glyph.advance / 2;
      const y = source[i + 1] + MIDDLE;
      points[i] = x * cos - y * sin;
      points[i + 1] = x * sin + y * cos + lift;
    }
    return points;
  });
}

function bandOf(y: number): number {
  return Math.max(0, Math.min(BANDS - 1, (y * BANDS_PER_EM + BANDS / 2) | 0));
}

/**
 * How far to move a shape so that it just touches the text before it, but starts no further left than `limit`.
 * `rightEdges` holds how far right that text reaches at each height. Bounding boxes alone would leave gaps between
 * turned glyphs.
 */
function touchingShift(shape: Outline, rightEdges: readonly number[], limit: number): number {
  let shift = -Infinity;
  for (const points of shape) {
    for (let i = 0; i < points.length; i += 2) {
      const needed = Math.max(rightEdges[bandOf(points[i + 1])], limit) - points[i];
      if (needed > shift) shift = needed;
    }
  }
  return shift;
}

/** Moves a shape by `shift`, adds it to `rightEdges`, and gives its right end. */
function append(shape: Outline, shift: number, rightEdges: number[]): number {
  let right = -Infinity;
  for (const points of shape) {
    for (let i = 0; i < points.length; i += 2) {
      const x = points[i] + shift;
      const band = bandOf(points[i + 1]);
      points[i] = x;
      if (x > rightEdges[band]) rightEdges[band] = x;
      if (x > right) right = x;
    }
  }
  return right;
}

/** Moves a few hundred outline points, which is far cheaper than resampling every pixel and keeps edges sharp. */
function warp(shapes: readonly Outline[], operatorAt: number | undefined, depth: number, random: Random): void {
  const along = random.float(0.35, 0.55);
  const across = random.float(0.7, 1);
  const phaseX = random.float();
  const phaseY = random.float();
  shapes.forEach((shape, index) => {
    if (index === operatorAt) {
      const { left, right } = boundsOf(shape);
      scaleAndMove(shape, 1, 0, depth * wave(((left + right) / 2) * along + phaseY));
      return;
    }
    for (const points of shape) {
      for (let i = 0; i < points.length; i += 2) {
        const x = points[i];
        points[i] += depth * 0.45 * wave(points[i + 1] * across + x * 0.2 + phaseX);
        points[i + 1] += depth * wave(x * along + phaseY);
      }
    }
  });
}

function fitIn(shapes: Outline[], { area, fontSize }: Style, random: Random): MeasuredLayout {
  const boxes = shapes.map(boundsOf);
  const { left, top, right, bottom } = union(boxes);
  const width = area.right - area.left;
  const height = area.bottom - area.top;
  const size = Math.min(fontSize, width / (right - left), height / (bottom - top));
  const x = area.left + (width - (right - left) * size) * random.float(0.25, 0.75);
  const y = area.top + (height - (bottom - top) * size) * random.float(0.25, 0.75);
  const dx = x - left * size;
  const dy = y - top * size;
  for (const shape of shapes) scaleAndMove(shape, size, dx, dy);
  for (const box of boxes) {
    box.left = box.left * size + dx;
    box.top = box.top * size + dy;
    box.right = box.right * size + dx;
    box.bottom = box.bottom * size + dy;
  }
  return { shapes, boxes, size };
}
