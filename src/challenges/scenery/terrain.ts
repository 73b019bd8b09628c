import type { Random } from "../../core/random.ts";
import { mix } from "../../graphics/color.ts";
import { onSideOf } from "./canvas.ts";
import { anywhere, type Drawing, several } from "./drawing.ts";
import { landColor } from "./schemes.ts";

/** A jagged line through random values from -1 to 1, as a function of a share from 0 to 1. */
function zigzag(random: Random, corners: number): (share: number) => number {
  const values = Array.from({ length: corners + 2 }, () => random.float(-1, 1));
  return (share) => {
    const corner = Math.floor(share * corners);
    return values[corner] + (values[corner + 1] - values[corner]) * (share * corners - corner);
  };
}

/** The height of something in each column. */
function lineOf({ canvas: { width } }: Drawing, heightAt: (share: number) => number): Int16Array {
  const line = new Int16Array(width);
  for (let x = 0; x < width; x++) line[x] = heightAt(x / width);
  return line;
}

/** The crest of smooth hills that rise and fall by `swing` around `level`. */
export function rolling(drawing: Drawing, level: number, swing: number): Int16Array {
  const { random } = drawing;
  const [slow, quick] = [random.float(4, 8), random.float(10, 15)];
  const [first, second] = [random.float(0, 7), random.float(0, 7)];
  return lineOf(
    drawing,
    (t) => level + swing * (0.75 * Math.sin(t * slow + first) + 0.25 * Math.sin(t * quick + second)),
  );
}

/** The crest of a rocky range. */
export function craggy(drawing: Drawing, level: number, swing: number): Int16Array {
  const [coarse, fine] = [zigzag(drawing.random, 7), zigzag(drawing.random, 31)];
  return lineOf(drawing, (t) => level + swing * (coarse(t) + 0.22 * fine(t)));
}

/** Fills the land under a crest, down to `bottom`. It pales downwards, as if mist lay in the valley. */
export function drawLand({ canvas, scheme }: Drawing, crest: Int16Array, bottom: number, nearness: number): void {
  const color = landColor(scheme, nearness);
  const top = crest.reduce((a, b) => Math.min(a, b));
  const misty = mix(color, scheme.sky[2], 0.42 * (1 - nearness));
  canvas.under(crest, bottom, canvas.gradient(color, misty, top, Math.min(bottom, top + 90), 8));
}

/** A mountain with snow on top and one side in shadow. `shadow` is -1 for the left and 1 for the right. */
export function drawPeak(
  drawing: Drawing,
  x: number,
  top: number,
  base: number,
  shadow: number,
  nearness: number,
): void {
  const { canvas, scheme, random } = drawing;
  const height = base - top;
  const edge = (slope: number, roughness: number): ((t: number) => number) => {
    const crags = zigzag(random, 9);
    return (t) => x + slope * height * t + crags(t) * roughness * Math.min(1, t * 5);
  };
  const [left, right] = [edge(-random.float(0.9, 1.3), 9), edge(random.float(0.9, 1.3), 9)];
  const spine = edge(shadow * 0.12, 15);
  const teeth = zigzag(random, 56);
  const snowLine = lineOf(drawing, (t) => top + height * (0.3 + 0.09 * teeth(t)));
  const rock = landColor(scheme, nearness);
  const face = (from: typeof left, to: typeof left, color: number, snow: number): void => {
    canvas.between(top, height, from, to, canvas.gradient(color, mix(color, scheme.sky[2], 0.4), top, base, 7));
    const onTop = (side: typeof left) => (t: number) => side(t * 0.4);
    canvas.between(top, height * 0.4, onTop(from), onTop(to), onSideOf(snowLine, "above", canvas.solid(snow)));
  };
  const snow = mix(scheme.light, scheme.sky[2], scheme.night ? 0.45 : 0.1);
  face(left, right, rock, snow);
  const [from, to] = shadow < 0 ? [left, spine] : [spine, right];
  face(from, to, mix(mix(rock, scheme.sky[0], 0.3), scheme.land[2], 0.35), mix(snow, scheme.sky[0], 0.35));
}

/** A flat-topped rock with steep sides. */
export function drawMesa(
  { canvas, scheme, random }: Drawing,
  x: number,
  top: number,
  base: number,
  nearness: number,
): void {
  const height = base - top;
  const half = random.float(14, 44);
  const ledges = zigzag(random, 8);
  const outline = (t: number): number => half + 12 * t + 3 * ledges(t) + Math.max(0, t - 0.5) ** 1.3 * height * 1.9;
  const rock = mix(landColor(scheme, nearness), 0xd0603c, scheme.night ? 0.15 : 0.6);
  canvas.symmetric(x, top, height, outline, canvas.gradient(rock, mix(rock, scheme.sky[2], 0.35), top, base, 5));
  const shade = canvas.tint(scheme.land[2], 0.25);
  const spine = (t: number): number => x + outline(t) * 0.35 + 5 * ledges(1 - t);
  canvas.between(top, height, spine, (t) => x + outline(t), shade);
}

/** Water from `level` down, which mirrors what stands above it. The sun glitters on it in column `sun`. */
export function drawWater(drawing: Drawing, level: number, sun: number): void {
  const { canvas, scheme, random } = drawing;
  const { pixels, width, height } = canvas.raster;
  const blue = canvas.tint(mix(scheme.sky[0], scheme.land[2], 0.25), 0.5);
  // Mirrored in bands, each moved sideways, which looks like ripples and repeats rows for the compressor.
  for (let y = level; y < height; ) {
    const depth = y - level;
    const source = Math.max(0, level - 2 - Math.round(depth * 1.5)) * width;
    const shift = random.int(0, 2 + (depth >> 3));
    pixels.copyWithin(y * width, source, source + width);
    if (random.int(0, 1)) pixels.copyWithin(y * width + shift, source, source + width - shift);
    else pixels.copyWithin(y * width, source + shift, source + width);
    blue(y, 0, width);
    for (const end = Math.min(height, y + 3); ++y < end; ) pixels.copyWithin(y * width, (y - 1) * width, y * width);
  }
  const glint = canvas.solid(mix(scheme.light, scheme.sky[1], 0.3));
  canvas.box(0, level, width, 2, canvas.solid(mix(scheme.sky[2], scheme.sky[1], 0.4)));
  for (let y = level + 7; y < height; y += random.int(6, 11)) {
    canvas.ellipse(sun + random.int(-14, 14), y, random.int(5, 14 + ((y - level) >> 2)), 1, glint);
  }
  const ripple = canvas.solid(mix(scheme.sky[1], scheme.sky[0], 0.3));
  several(drawing, 6, 9, () =>
    canvas.ellipse(anywhere(drawing), random.int(level + 8, height), random.int(10, 30), 1, ripple),
  );
}
