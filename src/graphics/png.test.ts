import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { deflateFlat, MOST_FLAT_PIXELS } from "./deflate-flat.ts";
import { deflate as deflateWeb } from "./deflate-web.ts";
import { encodePng } from "./png.ts";
import { createRaster } from "./raster.ts";

test.each([
  [2, 1],
  [3, 2],
  [5, 4],
  [15, 4],
  [16, 4],
  [17, 8],
  [256, 8],
])("%i colours survive at %i bits a pixel, whatever the width", (count, depth) => {
  const palette = Array.from({ length: count }, (_, i) => (i * 0x3b79f1) & 0xffffff);
  for (const width of [1, 7, 8, 33]) {
    const raster = createRaster(width, 9, palette);
    raster.pixels.set(raster.pixels.map((_, i) => (i * 7) % count));
    const png = PNG.sync.read(Buffer.from(encodePng(raster)));
    expect(png).toMatchObject({ width, height: 9, depth });
    expect(Array.from(raster.pixels, (_, i) => png.data.readUIntBE(i * 4, 3))).toEqual(
      Array.from(raster.pixels, (index) => palette[index]),
    );
  }
});

/** Inflates with zlib, which also checks the code and the checksum, and unpacks the rows. */
function inflated(raster) {
  const { width, height, pixels } = raster;
  const lines = inflateSync(deflateFlat(raster));
  const stride = Math.ceil(width / 2) + 1;
  expect(lines.length).toBe(stride * height);
  expect(lines.filter((byte, i) => i % stride === 0 && byte !== 0)).toHaveLength(0);
  return pixels.map((_, i) => {
    const x = i % width;
    return (lines[Math.floor(i / width) * stride + 1 + (x >> 1)] >> (x & 1 ? 0 : 4)) & 15;
  });
}

test("the fast compressor keeps any runs of 16 colours", () => {
  const color = fc.oneof(fc.constant(0), fc.nat(15));
  const runs = fc.array(fc.tuple(color, fc.oneof(fc.constant(0), fc.nat(30))), { minLength: 1, maxLength: 60 });
  const property = fc.property(fc.nat(70), fc.nat(12), runs, (width, height, list) => {
    const pattern = list.flatMap(([index, more]) => new Array(more + 1).fill(index));
    const raster = createRaster(width + 1, height + 1, []);
    raster.pixels.set(raster.pixels.map((_, i) => pattern[i % pattern.length]));
    expect(Buffer.compare(inflated(raster), raster.pixels)).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([1, 3, 200, MOST_FLAT_PIXELS])("the fast compressor holds its largest picture at a width of %i", (width) => {
  const raster = createRaster(width, MOST_FLAT_PIXELS / width, []);
  const everyPair = (_, i) => (i & 1 ? i >> 1 : i >> 5) & 15;
  for (const pattern of [everyPair, (_, i) => (i & 1 ? 1 : 14), () => 15, () => 0]) {
    raster.pixels.set(raster.pixels.map(pattern));
    expect(Buffer.compare(inflated(raster), raster.pixels)).toBe(0);
  }
});

test.each([0, 257])("a palette of %i colours is refused", (count) => {
  expect(() => encodePng(createRaster(1, 1, new Array(count).fill(0)))).toThrow(RangeError);
});

test("the portable compressor writes a zlib stream", () => {
  const bytes = Uint8Array.from({ length: 5000 }, (_, i) => i >> 4);
  expect(new Uint8Array(inflateSync(deflateWeb(bytes)))).toEqual(bytes);
});

test("every compression level keeps the pixels, and a higher one saves bytes", () => {
  const raster = createRaster(90, 60, [0x102030, 0xffeedd, 0x00aa55]);
  raster.pixels.set(raster.pixels.map((_, i) => (i % 7) % 3));
  const read = (file) => PNG.sync.read(Buffer.from(file)).data;
  const files = Array.from({ length: 10 }, (_, level) => encodePng(raster, level));
  for (const file of files) expect(read(file).equals(read(encodePng(raster)))).toBe(true);
  expect(files[9].length).toBeLessThan(files[0].length / 4);
  expect(deflateWeb(raster.pixels, 9).length).toBeLessThan(deflateWeb(raster.pixels, 0).length / 4);
});

test.each([-1, 10, 1.5, Number.NaN])("compression level %d is refused", (level) => {
  expect(() => encodePng(createRaster(1, 1, [0]), level)).toThrow(RangeError);
});
