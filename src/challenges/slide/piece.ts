import type { Random } from "../../core/random.ts";

/** The side of the square that holds any piece with its knobs, in pixels. */
export const PIECE_SIZE = 100;

/** What a pixel of that square is part of. */
export const OUTSIDE = 0;
const SHADOW = 1;
export const EDGE = 2;
export const INSIDE = 3;

const HALF_SIDE = 32;
const CORNER = 6;
const KNOB = 11;
/** How far a knob's centre lies outside the square, or a socket's inside it. */
const KNOB_OFFSET = 5;
const SIDES = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/**
 * A shape has a bit for each side: set for a knob, clear for a socket. These have one or three knobs, so any two of
 * them differ on at least two sides.
 */
const SHAPES = [0b0001, 0b0010, 0b0100, 0b1000, 0b1110, 0b1101, 0b1011, 0b0111];

const masks: Uint8Array[] = [];

/** How far a point, measured from the centre, lies outside a shape. Negative inside. */
function distanceTo(shape: number, x: number, y: number): number {
  const [dx, dy] = [Math.abs(x) - HALF_SIDE + CORNER, Math.abs(y) - HALF_SIDE + CORNER];
  let distance = Math.hypot(Math.max(dx, 0), Math.max(dy, 0)) + Math.min(0, Math.max(dx, dy)) - CORNER;
  for (const [side, [across, down]] of SIDES.entries()) {
    const isKnob = (shape >> side) & 1;
    const reach = HALF_SIDE + (isKnob ? KNOB_OFFSET : -KNOB_OFFSET);
    const toCircle = Math.hypot(x - across * reach, y - down * reach) - KNOB;
    // A second circle, further in, joins the knob to the square without an edge between them.
    const toNeck = Math.hypot(x - across * (HALF_SIDE - 2), y - down * (HALF_SIDE - 2)) - KNOB * 0.8;
    distance = isKnob ? Math.min(distance, toCircle, toNeck) : Math.max(distance, -toCircle);
  }
  return distance;
}

function maskOf(shape: number): Uint8Array {
  const centre = (PIECE_SIZE - 1) / 2;
  masks[shape] ??= new Uint8Array(PIECE_SIZE ** 2).map((_, at) => {
    const distance = distanceTo(shape, (at % PIECE_SIZE) - centre, Math.floor(at / PIECE_SIZE) - centre);
    return distance > 1.5 ? OUTSIDE : distance > 0 ? SHADOW : distance > -3 ? EDGE : INSIDE;
  });
  return masks[shape];
}

/** Jigsaw pieces of different shapes, each as the parts that its square's pixels belong to, row by row. */
export const randomPieces = (count: number, random: Random): Uint8Array[] =>
  random.shuffle(SHAPES).slice(0, count).map(maskOf);
