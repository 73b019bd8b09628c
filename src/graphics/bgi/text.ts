import type { Clip } from "../primitives/clip.ts";
import { drawLine } from "../primitives/line.ts";
import { fillRectangle } from "../primitives/rectangle.ts";
import type { Raster } from "../raster.ts";
import { BOLD_FONT, DEFAULT_FONT, LEFT_TEXT, USER_CHAR_SIZE, VERT_DIR } from "./constants.ts";
import { bitmapFace } from "./fonts/bitmap.ts";
import type { Face, TextSurface } from "./fonts/face.ts";
import { builtInFont } from "./fonts/hershey.ts";
import { type Ratio, type StrokeFont, strokeFace } from "./fonts/stroke.ts";

/** The settings of `settextstyle`, `settextjustify` and `setusercharsize`, in BGI's numbers. */
export interface TextStyle {
  font: number;
  direction: number;
  charsize: number;
  horiz: number;
  vert: number;
  /** Stretches a stroke font at charsize 0. */
  userSize?: readonly [multx: number, divx: number, multy: number, divy: number];
  /** The font that the user loaded under the number `font`, if any. */
  userFont?: StrokeFont;
}

/** The scale of a stroke font at charsize 1 to 10. */
const SCALES: readonly Ratio[] = [
  [3, 5],
  [2, 3],
  [3, 4],
  [1, 1],
  [4, 3],
  [5, 3],
  [2, 1],
  [5, 2],
  [3, 1],
  [4, 1],
];

/** Whether a number names a built-in font: 0 is the bitmap font, 1 to 10 are stroke fonts. */
export function isBuiltInFont(font: number): boolean {
  return Number.isInteger(font) && font >= DEFAULT_FONT && font <= BOLD_FONT;
}

function faceOf({ font, charsize, userSize = [1, 1, 1, 1], userFont }: TextStyle): Face {
  if (font === DEFAULT_FONT) return bitmapFace(Math.max(charsize, 1));
  const strokes = userFont ?? builtInFont(font);
  const [multx, divx, multy, divy] = userSize;
  if (charsize === USER_CHAR_SIZE) return strokeFace(strokes, [multx, divx], [multy, divy]);
  return strokeFace(strokes, SCALES[charsize - 1], SCALES[charsize - 1]);
}

/** The code points of a text. A letter and a combining accent become one, where Unicode has it. */
function* codesOf(text: string): Generator<number> {
  for (const character of text.normalize()) yield character.codePointAt(0) ?? 0;
}

function lengthOf(face: Face, text: string): number {
  let length = 0;
  for (const code of codesOf(text)) length += face.advance(code);
  return length;
}

/** The length of a text in pixels, along its own direction. */
export function textWidth(style: TextStyle, text: string): number {
  return lengthOf(faceOf(style), text);
}

/** The height of a line in pixels. As in BGI, it does not depend on the text. */
export function textHeight(style: TextStyle): number {
  return faceOf(style).height;
}

/**
 * Draws one line of text at whole-number screen coordinates. Justification places the text's box as it lies on the
 * screen, after any turn. Characters outside the clip box are only measured.
 */
export function drawText(
  raster: Raster,
  clip: Clip,
  x: number,
  y: number,
  text: string,
  style: TextStyle,
  color: number,
): void {
  const face = faceOf(style);
  const length = lengthOf(face, text);
  const upwards = style.direction === VERT_DIR;
  const [width, height] = upwards ? [face.height, length] : [length, face.height];
  // Left, centre and right are 0, 1 and 2, and so are bottom, centre and top.
  // As on DOS, left-justified vertical text stands to the left of x, just as right-justified text does.
  const left = upwards && style.horiz === LEFT_TEXT ? x - width : x - Math.floor((width * style.horiz) / 2);
  const top = y - Math.floor((height * (2 - style.vert)) / 2);
  const bottom = top + height - 1;
  const distanceFromClip = upwards
    ? Math.max(left - clip.right, clip.left - left - width)
    : Math.max(top - clip.bottom, clip.top - top - height);
  if (distanceFromClip > face.overhang || !Number.isSafeInteger(left + bottom)) return;

  const place = (x1: number, y1: number, x2: number, y2: number): [number, number, number, number] =>
    upwards ? [left + y1, bottom - x1, left + y2, bottom - x2] : [left + x1, top + y1, left + x2, top + y2];
  const surface: TextSurface = {
    bar: (x1, y1, x2, y2) => fillRectangle(raster, clip, ...place(x1, y1, x2, y2), { color }),
    line: (x1, y1, x2, y2) => drawLine(raster, clip, ...place(x1, y1, x2, y2), { color }),
  };

  const [first, last] = upwards ? [bottom - clip.bottom, bottom - clip.top] : [clip.left - left, clip.right - left];
  let at = 0;
  for (const code of codesOf(text)) {
    if (at - face.overhang > last) break;
    const next = at + face.advance(code);
    if (next + face.overhang > first) face.draw(surface, code, at);
    at = next;
  }
}
