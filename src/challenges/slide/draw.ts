import type { Random } from "../../core/random.ts";
import { mix } from "../../graphics/color.ts";
import { createRaster, type Raster } from "../../graphics/raster.ts";
import { EDGE, INSIDE, OUTSIDE, PIECE_SIZE, randomPieces } from "./piece.ts";

/** Pixels that the piece moves with each step of the slider. */
export const STEP = 6;
/** The steps at which a gap may lie. Three of these 61 are accepted, so a blind guess wins less than one time in 20. */
export const GAPS = [15, 75] as const;

/** Steps between two gaps that do not touch. */
const SPACING = Math.ceil(PIECE_SIZE / STEP);
const DARKEST = 0x10141c;
const GAP_EDGE = 0xffffff;
/** Tells the piece from the gaps where the background is as dark as they are. */
const PIECE_EDGE = 0xffd84a;
/** A gap shows the background in so many dark shades. */
const SHADES = 8;
const MARGIN = 12;

/** The answer, then the steps of the decoys. The answer is drawn first, so the decoys make none more likely. */
function placeGaps(answer: number, decoys: number, random: Random): number[] {
  for (;;) {
    const steps = [answer, ...Array.from({ length: decoys }, () => random.int(...GAPS))];
    if (steps.every((step, i) => steps.slice(0, i).every((other) => Math.abs(step - other) >= SPACING))) return steps;
  }
}

/** The background with its gaps, and to its right a transparent strip that holds the piece at the gaps' height. */
export function drawSlide(background: Raster, answer: number, decoys: number, random: Random): Raster {
  const { width, height, palette } = background;
  const shades = Array.from({ length: SHADES }, (_, shade) => mix(DARKEST, 0x667084, shade / (SHADES - 1)));
  const dark = palette.length;
  const [gapEdge, pieceEdge, clear] = [0, 1, 2].map((offset) => dark + SHADES + offset);
  const picture = createRaster(width + PIECE_SIZE, height, [...palette, ...shades, GAP_EDGE, PIECE_EDGE, 0xffffff]);
  const { pixels } = picture;
  pixels.fill(clear);
  for (let y = 0; y < height; y++)
    pixels.set(background.pixels.subarray(y * width, (y + 1) * width), y * picture.width);

  const top = random.int(MARGIN, height - PIECE_SIZE - MARGIN);
  const drawMask = (mask: Uint8Array, left: number, edge: number, inside: (at: number) => number): void => {
    for (let y = 0, from = 0; y < PIECE_SIZE; y++) {
      for (let at = (top + y) * picture.width + left, end = at + PIECE_SIZE; at < end; at++) {
        const part = mask[from++];
        if (part !== OUTSIDE) pixels[at] = part === INSIDE ? inside(at) : part === EDGE ? edge : dark;
      }
    }
  };
  const pieces = randomPieces(1 + decoys, random);
  drawMask(pieces[0], width, pieceEdge, (at) => pixels[at - width + answer * STEP]);
  // The green channel stands for the brightness.
  const darkened = palette.map((color) => dark + ((((color >> 8) & 255) * SHADES) >> 8));
  for (const [index, step] of placeGaps(answer, decoys, random).entries()) {
    drawMask(pieces[index], step * STEP, gapEdge, (at) => darkened[pixels[at]]);
  }
  return picture;
}
