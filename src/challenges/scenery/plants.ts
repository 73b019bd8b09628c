import { mix } from "../../graphics/color.ts";
import { type Paint, roundness } from "./canvas.ts";
import type { Drawing } from "./drawing.ts";
import { landColor } from "./schemes.ts";

export function drawPine({ canvas }: Drawing, x: number, base: number, height: number, paint: Paint): void {
  const tiers = height > 70 ? 6 : height > 34 ? 4 : 0;
  const outline = (t: number): number =>
    0.5 + height * (tiers ? 0.17 * t + 0.075 * ((t * tiers) % 1) * (0.5 + t / 2) : 0.24 * t);
  canvas.symmetric(x, base - height, height * 0.9, outline, paint);
  canvas.box(x - height * 0.025, base - height * 0.12, height * 0.05, height * 0.12 + 4, paint);
}

/** Groups of pines along a crest. */
export function drawPines(drawing: Drawing, crest: Int16Array, height: number, nearness: number): void {
  const { canvas, scheme, random } = drawing;
  const paint = canvas.solid(landColor(scheme, nearness));
  for (let x = random.int(0, 30); x < canvas.width; ) {
    drawPine(drawing, x, crest[x] + height * 0.15, height * random.float(0.65, 1.15), paint);
    x += Math.round(height * (random.float() < 0.22 ? random.float(1.2, 3) : random.float(0.25, 0.5)));
  }
}

/** A tree with a round or a slender crown, lighter on one side. */
export function drawTree(
  { canvas, scheme, random }: Drawing,
  x: number,
  base: number,
  height: number,
  nearness: number,
): void {
  const leaves = landColor(scheme, nearness);
  const [across, down] = [height * random.pick([0.17, 0.32, 0.36]), height * 0.39];
  const top = base - height;
  const crown = (t: number): number => across * roundness(t) * (0.82 + 0.3 * t);
  canvas.symmetric(x, top, 2 * down, crown, canvas.solid(leaves));
  const sunlit = canvas.solid(mix(leaves, scheme.light, 0.16));
  canvas.between(
    top,
    2 * down,
    (t) => x - crown(t),
    () => x,
    sunlit,
  );
  canvas.symmetric(
    x,
    base - height * 0.5,
    height * 0.5 + 3,
    (t) => 0.5 + height * 0.035 * t,
    canvas.solid(scheme.land[2]),
  );
}

export function drawCactus({ canvas, scheme, random }: Drawing, x: number, base: number, height: number): void {
  const paint = canvas.solid(mix(scheme.land[2], 0x1c6048, scheme.night ? 0.15 : 0.55));
  const limb = (middle: number, top: number, length: number, half: number): void => {
    canvas.ellipse(middle, top + half, half, half, paint);
    canvas.box(middle - half, top + half, 2 * half, length - half, paint);
  };
  limb(x, base - height, height + 4, height * 0.08);
  const half = height * 0.055;
  for (const side of [-1, 1]) {
    const [elbow, y] = [x + side * height * 0.23, base - height * random.float(0.3, 0.55)];
    limb(elbow, y - height * 0.3, height * 0.3, half);
    canvas.ellipse(elbow, y, half, half, paint);
    canvas.box(Math.min(x, elbow), y - half, height * 0.23, 2 * half, paint);
  }
}
