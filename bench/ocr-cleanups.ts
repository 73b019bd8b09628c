// What a script might do to a picture before it hands it to OCR.
import { PNG } from "pngjs";

/** A picture with one byte for each pixel. */
export interface Plane {
  width: number;
  height: number;
  values: Uint8Array;
}

/** A picture's brightness, and its palette indices. */
export interface Picture {
  grey: Plane;
  indices: Uint8Array;
}

export interface Cleanup {
  name: string;
  apply(picture: Picture): Plane;
  /** Tell Tesseract which characters there are. */
  whitelist?: boolean;
  /** Relies on how `warped` pictures are built, so it has no use on plain text. */
  tailored?: boolean;
}

/** Reads an indexed-colour PNG. */
export function decode(file: Buffer): Picture {
  const { width, height, data } = PNG.sync.read(file);
  const at = file.indexOf("PLTE");
  const palette = Array.from({ length: file.readUInt32BE(at - 4) / 3 }, (_, i) => file.readUIntBE(at + 4 + 3 * i, 3));
  const each = (value: (offset: number) => number): Uint8Array =>
    new Uint8Array(width * height).map((_, i) => value(4 * i));
  return {
    grey: { width, height, values: each((i) => 0.299 * data[i] + 0.587 * data[i + 1] + 0.114 * data[i + 2]) },
    indices: each((i) => palette.indexOf(data.readUIntBE(i, 3))),
  };
}

function plane(width: number, height: number, valueAt: (x: number, y: number) => number): Plane {
  const values = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) values[y * width + x] = valueAt(x, y) + 0.5;
  return { width, height, values };
}

function pixel({ width, height, values }: Plane, x: number, y: number): number {
  return values[Math.max(0, Math.min(height - 1, y)) * width + Math.max(0, Math.min(width - 1, x))];
}

function double(from: Plane): Plane {
  return plane(from.width * 2, from.height * 2, (x, y) => {
    const row = (at: number): number => pixel(from, x >> 1, at) + pixel(from, (x + 1) >> 1, at);
    return (row(y >> 1) + row((y + 1) >> 1)) / 4;
  });
}

function blur(from: Plane): Plane {
  return plane(from.width, from.height, (x, y) => {
    const row = (at: number): number => pixel(from, x - 1, at) + 2 * pixel(from, x, at) + pixel(from, x + 1, at);
    return (row(y - 1) + 2 * row(y) + row(y + 1)) / 16;
  });
}

function threshold(from: Plane, level: number): Plane {
  return { ...from, values: from.values.map((value) => (value < level ? 0 : 255)) };
}

/** Palette entries come in runs of four shades, after the background. */
const colorOf = (index: number): number => (index - 1) >> 2;

/** Whitens the colour that `colorAt` names for each column, and then blurs the specks away. */
function drop({ grey, indices }: Picture, colorAt: (x: number) => number): Plane {
  const values = grey.values.map((value, i) => (colorOf(indices[i]) === colorAt(i % grey.width) ? 255 : value));
  return threshold(blur({ ...grey, values }), 150);
}

/** The colour that turns up in the most columns between two shares of the width. */
function widestColor({ grey: { width }, indices }: Picture, from: number, to: number): number {
  const columns = [0, 1, 2, 3].map(() => new Set<number>());
  indices.forEach((index, i) => {
    const x = i % width;
    if (index > 0 && x >= from * width && x < to * width) columns[colorOf(index)].add(x);
  });
  const sizes = columns.map(({ size }) => size);
  return sizes.indexOf(Math.max(...sizes));
}

function dropWidest(picture: Picture): Plane {
  const color = widestColor(picture, 0, 1);
  return drop(picture, () => color);
}

function dropWidestOfEachHalf(picture: Picture): Plane {
  const [left, right] = [widestColor(picture, 0, 0.4), widestColor(picture, 0.6, 1)];
  return drop(picture, (x) => (x < picture.grey.width / 2 ? left : right));
}

export const CLEANUPS: readonly Cleanup[] = [
  { name: "none", apply: ({ grey }) => grey },
  { name: "whitelist", apply: ({ grey }) => grey, whitelist: true },
  { name: "scale 2×", apply: ({ grey }) => double(grey), whitelist: true },
  ...[110, 150, 190].map(
    (level): Cleanup => ({ name: `threshold ${level}`, apply: ({ grey }) => threshold(grey, level), whitelist: true }),
  ),
  { name: "blur", apply: ({ grey }) => blur(grey), whitelist: true },
  { name: "blur, threshold", apply: ({ grey }) => threshold(blur(grey), 140), whitelist: true },
  { name: "drop indices 13-15", apply: (picture) => drop(picture, () => 3), whitelist: true, tailored: true },
  { name: "drop widest colour", apply: dropWidest, whitelist: true, tailored: true },
  { name: "drop it in each half", apply: dropWidestOfEachHalf, whitelist: true, tailored: true },
];
