import { mix } from "../../graphics/color.ts";
import { roundness } from "./canvas.ts";
import { anywhere, type Drawing, several } from "./drawing.ts";
import { inLight } from "./schemes.ts";

const BALLOON_COLORS = [0xe8484c, 0xf8a030, 0x2ca8a0, 0xe85c9c];

/** Fills the picture down to `horizon` with sky, sun or moon, and stars or clouds. Gives the sun's column. */
export function drawSky(drawing: Drawing, horizon: number): number {
  const { canvas, scheme, random } = drawing;
  const [top, middle, low] = scheme.sky;
  const half = Math.round(horizon * 0.52);
  canvas.box(0, 0, canvas.width, half, canvas.gradient(top, middle, 0, half, 18));
  canvas.box(0, half, canvas.width, canvas.height, canvas.gradient(middle, low, half, horizon * 0.92, 18));

  const light = canvas.solid(scheme.light);
  if (scheme.night) {
    several(drawing, 35, 55, () => {
      const size = random.pick([1, 2, 2, 3]);
      canvas.box(anywhere(drawing), random.int(0, half), size, size, light);
    });
  }
  const [x, y] = [random.int(70, canvas.width - 70), horizon * random.float(0.22, 0.45)];
  const radius = scheme.night ? random.int(15, 21) : random.int(20, 32);
  const glow = canvas.tint(scheme.light, 0.14);
  for (const reach of [2.1, 1.5]) canvas.ellipse(x, y, radius * reach, radius * reach, glow);
  canvas.ellipse(x, y, radius, radius, light);

  if (!scheme.night)
    several(drawing, 2, 4, () => drawCloud(drawing, anywhere(drawing), horizon * random.float(0.18, 0.55)));
  if (!scheme.night && random.float() < 0.6) drawBirds(drawing, anywhere(drawing), horizon * random.float(0.15, 0.35));
  return x;
}

/** Domes on a flat base. */
function drawCloud({ canvas, scheme, random }: Drawing, x: number, base: number): void {
  const size = random.float(14, 26);
  const paint = canvas.gradient(scheme.light, mix(scheme.light, scheme.sky[1], 0.45), base - size, base, 5);
  const side = random.pick([-1, 1]);
  for (const [offset, scale] of [
    [-1.25, 0.55],
    [-0.3, 1],
    [0.85, 0.7],
    [1.7, 0.38],
  ]) {
    const radius = size * scale * random.float(0.9, 1.1);
    canvas.symmetric(x + side * offset * size, base - radius, radius, (t) => 1.1 * radius * roundness(t / 2), paint);
  }
  canvas.ellipse(x + side * size * 0.2, base - 1, size * 2.7, 3, paint);
}

function drawBirds(drawing: Drawing, x: number, y: number): void {
  const { canvas, scheme, random } = drawing;
  const paint = canvas.solid(mix(scheme.land[2], scheme.sky[0], 0.25));
  let place = 0;
  several(drawing, 2, 4, () => {
    const [body, top, span] = [x + 24 * place++, y + random.int(-12, 12), random.float(6, 9)];
    for (const side of [-1, 1]) {
      const wing = (t: number): number => body + side * span * (1 - t) ** 1.6;
      const edge = (offset: number) => (t: number) => wing(t) + offset * (2 - t * 0.7);
      canvas.between(top, span * 0.6, edge(-1), edge(1), paint);
    }
  });
}

export function drawBalloon({ canvas, scheme, random }: Drawing, x: number, top: number, radius: number): void {
  const cloth = canvas.solid(inLight(scheme, random.pick(BALLOON_COLORS)));
  const stripe = canvas.solid(inLight(scheme, 0xfff6e4));
  const height = radius * 2.35;
  const outline = (t: number): number => radius * (t < 0.62 ? roundness(t * 1.175) : 0.89 - ((t - 0.62) / 0.38) * 0.67);
  for (const [index, share] of [1, 0.68, 0.26].entries()) {
    canvas.symmetric(x, top, height, (t) => outline(t) * share, index === 1 ? stripe : cloth);
  }
  const basket = canvas.solid(scheme.land[2]);
  for (const side of [-1, 1]) canvas.box(x + side * radius * 0.16 - 0.5, top + height, 1, radius * 0.25, basket);
  canvas.box(x - radius * 0.2, top + height + radius * 0.22, radius * 0.4, radius * 0.3, basket);
}
