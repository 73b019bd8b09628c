import { mix } from "../../graphics/color.ts";
import type { Drawing } from "./drawing.ts";
import { inLight, landColor } from "./schemes.ts";

const WALL = 0xfff4e0;
const ROOF = 0xd8483c;
const LAMP = 0xffd870;

export function drawHouse({ canvas, scheme, random }: Drawing, x: number, base: number, size: number): void {
  const roof = canvas.solid(inLight(scheme, random.pick([ROOF, 0x8c3c3c, 0x3c5078])));
  const eaves = base - size * 0.65;
  canvas.box(x - size / 2, eaves, size, size * 0.65 + 6, canvas.solid(inLight(scheme, WALL)));
  canvas.box(x + size * 0.2, eaves - size * 0.5, size * 0.13, size * 0.4, roof);
  canvas.symmetric(x, eaves - size * 0.52, size * 0.54, (t) => size * 0.64 * t, roof);
  canvas.box(x - size * 0.32, base - size * 0.38, size * 0.22, size * 0.38 + 6, roof);
  const glass = canvas.solid(scheme.night ? LAMP : scheme.land[2]);
  canvas.box(x + size * 0.08, base - size * 0.42, size * 0.24, size * 0.24, glass);
}

export function drawLighthouse({ canvas, scheme }: Drawing, x: number, base: number, height: number): void {
  const [white, red, dark] = [inLight(scheme, WALL), inLight(scheme, ROOF), scheme.land[2]].map((color) =>
    canvas.solid(color),
  );
  const top = base - height;
  const band = height / 5;
  for (let i = 0; i < 5; i++) {
    canvas.symmetric(x, top + i * band, band, (t) => height * (0.085 + 0.012 * (i + t)), i % 2 ? red : white);
  }
  canvas.box(x - height * 0.065, top - height * 0.15, height * 0.13, height * 0.15, canvas.solid(LAMP));
  canvas.box(x - height * 0.125, top - 2, height * 0.25, 4, dark);
  canvas.symmetric(x, top - height * 0.27, height * 0.13, (t) => height * 0.11 * t, red);
  canvas.box(x - 3, base - band * 0.75, 6, band * 0.75, dark);
}

export function drawBoat({ canvas, scheme, random }: Drawing, x: number, waterline: number, height: number): void {
  const [top, tall] = [waterline - height, height * 0.82];
  const side = random.pick([-1, 1]);
  const sail = (direction: number, width: number, drop: number, color: number): void => {
    const [mast, outerEdge] = [() => x + direction, (t: number) => x + direction * (1 + height * width * t ** 0.8)];
    const [left, right] = direction < 0 ? [outerEdge, mast] : [mast, outerEdge];
    canvas.between(top + drop, tall - drop, left, right, canvas.solid(inLight(scheme, color)));
  };
  sail(side, 0.4, 0, 0xffffff);
  sail(-side, 0.28, height * 0.16, random.pick([ROOF, LAMP, WALL]));
  const hull = canvas.solid(scheme.land[2]);
  canvas.box(x - 1, top, 2, height * 0.9, hull);
  canvas.symmetric(x, waterline - height * 0.13, height * 0.13, (t) => height * (0.45 - 0.12 * t * t), hull);
}

/** A row of towers across the picture, up to `tallest`. Only near ones have windows. */
export function drawTowers(drawing: Drawing, base: number, tallest: number, nearness: number): void {
  const { canvas, scheme, random } = drawing;
  const glass = canvas.solid(mix(LAMP, scheme.sky[2], scheme.night ? 0.1 : 0.6));
  for (let left = -random.int(0, 20); left < canvas.width; ) {
    const width = random.int(3, 5) * 9 + 5;
    const fromMiddle = Math.abs(left / canvas.width - 0.5);
    const top = Math.round(base - tallest * random.float(0.45, 1) * (1 - fromMiddle));
    const paint = canvas.solid(landColor(scheme, nearness + random.pick([0, 0.06, 0.12])));
    canvas.box(left, top, width, base - top, paint);
    const roof = random.int(0, 4);
    if (roof < 2) canvas.box(left + 7, top - 7, width - 14, 7, paint);
    if (roof === 0) canvas.box(left + width / 2 - 1, top - 26, 2, 20, paint);
    if (roof === 2) canvas.symmetric(left + width / 2, top - 18, 18, (t) => (t * width) / 2, paint);
    for (let y = top + 8; nearness > 0.5 && y < base - 10; y += 13) {
      for (let x = left + 5; x < left + width - 6; x += 9) if (random.int(0, 9) < 5) canvas.box(x, y, 4, 6, glass);
    }
    left += width + random.int(0, 8);
  }
}
