import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { deflate as deflateWeb } from "./deflate-web.ts";
import { encodePng } from "./png.ts";
import { createRaster } from "./raster.ts";

test.each([
  [2, 1],
  [3, 2],
  [5, 4],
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
