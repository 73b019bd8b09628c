import type { Clip } from "../primitives/clip.ts";
import { drawLine } from "../primitives/line.ts";
import { fillRectangle } from "../primitives/rectangle.ts";
import type { Raster } from "../raster.ts";
import { bitmapFace } from "./text-bitmap.ts";
import type { Face, TextSurface } from "./text-face.ts";
import { STROKE_FONTS, strokeFace } from "./text-stroke.ts";

/** The settings of `settextstyle`, `settextjustify` and `setusercharsize`, in BGI's numbers. */
export interface TextStyle {
  font: number;
  direction: number;
  charsize: number;
  horiz: number;
  vert: number;
  /** Stretches a stroke font at charsize 0. */
  userSize?: readonly [multx: number, divx: number, multy: number, divy: number];
}

/** The scale of a stroke font at charsize 1 to 10. */
const SCALES = [3 / 5, 2 / 3, 3 / 4, 1, 4 / 3, 5 / 3, 2, 5 / 2, 3, 4];
const UPWARDS = 1;

/** Whether a number names a font: 0 is the bitmap font, 1 to 10 are stroke fonts. */
export function isFont(font: number): boolean {
  return Number.isInteger(font) && font >= 0 && font <= STROKE_FONTS.length;
}

function faceOf({ font, charsize, userSize = [1, 1, 1, 1] }: TextStyle): Face {
  if (font === 0) return bitmapFace(Math.max(charsize, 1));
  if (charsize === 0) return strokeFace(font, userSize[0] / userSize[1], userSize[2] / userSize[3]);
  const scale = SCALES[Math.min(charsize, SCALES.length) - 1];
  return strokeFace(font, scale, scale);
}

function lengthOf(face: Face, text: string): number {
  let length = 0;
  for (const character of text) length += face.advance(character.codePointAt(0) ?? 0);
  return length;
}

/** The length of a text in pixels, along its own direction. */
export function textWidth(style: TextStyle, text: string): number {
  return lengthOf(faceOf(style), text);
}

/** The height of a line in pixels. As in BGI, it does not depend on the text. */
export function textHeight(style: TextStyle, _text: string): number {
  return faceOf(style).height;
}

/**
 * Draws one line of text at whole-number screen coordinates. Justification places the text's box as it lies on the
 * screen, after any turn. Characters outside the clip box are only measured. One that the font lacks shows as "?".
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
  const upwards = style.direction === UPWARDS;
  const [width, height] = upwards ? [face.height, length] : [length, face.height];
  // Left, centre and right are 0, 1 and 2, and so are bottom, centre and top.
  const left = x - Math.floor((width * style.horiz) / 2);
  const top = y - Math.floor((height * (2 - style.vert)) / 2);
  const bottom = top + height - 1;
  const besideClip = upwards ? left > clip.right || left + width <= clip.left : top > clip.bottom || bottom < clip.top;
  if (besideClip || !Number.isSafeInteger(left + bottom)) return;

  const place = (x1: number, y1: number, x2: number, y2: number): [number, number, number, number] =>
    upwards ? [left + y1, bottom - x1, left + y2, bottom - x2] : [left + x1, top + y1, left + x2, top + y2];
  const surface: TextSurface = {
    bar: (x1, y1, x2, y2) => fillRectangle(raster, clip, ...place(x1, y1, x2, y2), { color }),
    line: (x1, y1, x2, y2, thickness) => drawLine(raster, clip, ...place(x1, y1, x2, y2), { color, thickness }),
  };

  const [first, last] = upwards ? [bottom - clip.bottom, bottom - clip.top] : [clip.left - left, clip.right - left];
  let at = 0;
  for (const character of text) {
    if (at - face.overhang > last) break;
    const code = character.codePointAt(0) ?? 0;
    const next = at + face.advance(code);
    if (next > at && next + face.overhang > first) face.draw(surface, code, at);
    at = next;
  }
}
