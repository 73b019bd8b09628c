import type { Random } from "../../core/random.ts";
import type { Canvas } from "./canvas.ts";
import type { ColorScheme } from "./schemes.ts";

/** What every part of one landscape is drawn with. */
export interface Drawing {
  canvas: Canvas;
  scheme: ColorScheme;
  random: Random;
}

/** Runs `draw` between `least` and `most` times. */
export function several({ random }: Drawing, least: number, most: number, draw: () => void): void {
  for (let left = random.int(least, most); left > 0; left--) draw();
}

/** A column near the middle, for a landmark that shows which way is up. */
export const nearMiddle = ({ canvas, random }: Drawing): number => (canvas.width >> 1) + random.int(-70, 70);

/** A column anywhere in the picture. */
export const anywhere = ({ canvas, random }: Drawing): number => random.int(0, canvas.width - 1);
