import type { Random } from "../../core/random.ts";
import { advanceOf } from "../../graphics/fonts/typeface.ts";
import { boundsOf, type Outline, scaleAndMove } from "../../graphics/outline.ts";
import { type Layout, OPERATOR_GAP, type TextLine } from "./layout.ts";
import type { Style } from "./style.ts";
import { turn, turnLine } from "./turn.ts";

/** In ems: the space between scrambled characters, and how far each leaves the middle. */
const SPREAD = 0.14;
const LIFT = 0.14;
/** The height of a line of capitals with some slack, in ems. */
const LINE_HEIGHT = 0.8;

/** Rounds a length in ems to whole pixels of a bitmap font. */
function snap(ems: number, { font: { cellHeight } }: Style): number {
  return cellHeight ? Math.round(ems * cellHeight) / cellHeight : ems;
}

/** Sets unbent text in the middle of the style's area, as large as asked for or as fits. */
export function layOutPlain(textLine: TextLine, style: Style, random: Random): Layout {
  const { font, area, scramble } = style;
  const { text, operatorAt } = textLine;
  const firstTurned = random.int(0, 1);
  const shapes: Outline[] = [];
  let end = 0;

  for (const character of text) {
    const glyph = font.glyph(character);
    if (!glyph) throw new RangeError("The text has a character that the font lacks");
    const shape = glyph.outline.map((points) => points.slice());
    const isOperator = shapes.length === operatorAt;
    const gap = isOperator ? snap(OPERATOR_GAP, style) : 0;
    if (scramble && shape.length > 0) {
      if (!isOperator) turn(shape, scrambledAngle(textLine, style, shapes.length % 2 === firstTurned, random));
      const { left, top, right, bottom } = boundsOf(shape);
      const lift = isOperator ? 0 : random.float(-LIFT, LIFT);
      scaleAndMove(shape, 1, end + gap - left, snap(lift - (top + bottom) / 2, style));
      end += right - left + snap(SPREAD, style) + 2 * gap;
    } else {
      scaleAndMove(shape, 1, end + gap, 0);
      end += glyph.advance + 2 * gap;
    }
    shapes.push(shape);
  }
  if (!scramble) turnLine(shapes, style.angle, operatorAt);

  const all = shapes.flat();
  const { left, top, right, bottom } = boundsOf(all);
  const [width, height] = [area.right - area.left, area.bottom - area.top];
  let size = Math.min(style.fontSize, width / (right - left), height / (bottom - top));
  if (font.cellHeight) size = Math.max(1, Math.floor(size / font.cellHeight + 1e-9)) * font.cellHeight;
  const x = area.left + Math.floor((width - (right - left) * size) / 2 + 1e-6);
  const y = area.top + Math.floor((height - (bottom - top) * size) / 2 + 1e-6);
  scaleAndMove(all, size, x - left * size, y - top * size);
  return { size, shapes: font.cellHeight ? shapes.map((shape) => shape.map((each) => each.map(Math.round))) : shapes };
}

function scrambledAngle({ operatorAt }: TextLine, { angle, font }: Style, isTurned: boolean, random: Random): number {
  if (angle !== 0) return angle;
  // The digits of a sum are turned less, because a 1 on its side looks like a minus.
  const isSum = operatorAt !== undefined;
  if (font.cellHeight) return isTurned && !isSum ? 90 : 0;
  return random.pick([-1, 1]) * random.float(5, isSum ? 18 : 35);
}

/** The room that text needs in any style, in ems. For an unbent bitmap font, which cannot shrink, it is never more. */
export function extentOf({ text, operatorAt }: TextLine, style: Style): { width: number; height: number } {
  const { font, angle } = style;
  const count = [...text].length;
  const advance = advanceOf(font, text);
  const length = advance + (operatorAt === undefined ? 0 : 2 * snap(OPERATOR_GAP, style));
  const height = font.cellHeight ? 1 : LINE_HEIGHT;
  if (style.scramble) {
    const turned = angle === 0 ? Math.ceil(count / 2) : count;
    const growth = turned * Math.max(0, height - advance / count);
    return { width: length + growth + (count - 1) * snap(SPREAD, style), height: height + 2 * snap(LIFT, style) };
  }
  const cos = Math.abs(Math.cos((angle * Math.PI) / 180));
  const sin = Math.abs(Math.sin((angle * Math.PI) / 180));
  return { width: length * cos + height * sin, height: length * sin + height * cos };
}
