import { GifReader } from "omggif";
import { expect, test } from "vitest";
import { encodeGif } from "./gif.ts";
import { createRaster } from "./raster.ts";

test.each([1, 2, 3, 5, 16, 17, 256])("%i colours survive, whatever the size", (count) => {
  const palette = Array.from({ length: count }, (_, i) => ((i + 1) * 0x3b79f1) & 0xffffff);
  // The largest size fills the compressor's code table.
  for (const size of [1, 7, 200]) {
    const raster = createRaster(size, size + 1, palette);
    raster.pixels.set(raster.pixels.map((_, i) => (Math.imul(i * i, 0x9e3779b1) >>> 20) % count));
    const gif = new GifReader(encodeGif(raster));
    const rgba = Buffer.alloc(raster.pixels.length * 4);
    gif.decodeAndBlitFrameRGBA(0, rgba);
    expect([gif.width, gif.height, gif.numFrames()]).toEqual([size, size + 1, 1]);
    expect(raster.pixels.findIndex((index, i) => rgba.readUIntBE(i * 4, 3) !== palette[index])).toBe(-1);
  }
});

test("what the format cannot hold is refused", () => {
  expect(() => encodeGif(createRaster(1, 1, []))).toThrow(RangeError);
  expect(() => encodeGif(createRaster(1, 1, new Array(257).fill(0)))).toThrow(RangeError);
  expect(() => encodeGif(createRaster(65536, 1, [0]))).toThrow(RangeError);
});
