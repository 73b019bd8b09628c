import { readFileSync } from "node:fs";
import jpegJs from "jpeg-js";
import { GifReader } from "omggif";
import opentype from "opentype.js";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { seededRandom } from "../core/random.ts";
import { boundsOf } from "../graphics/outline.ts";
import { image, math } from "../index.ts";
import { loadFont } from "../node/load-font.ts";
import { bitmapFont, gif, jpeg, parseFont, png } from "./index.ts";

const CYRILLIC = "node_modules/@fontsource/pt-sans/files/pt-sans-cyrillic-700-normal.woff";

function draw(options, text = "ACE347") {
  const { type, bytes } = image(options).image(text, { random: seededRandom(new Uint8Array(32)) });
  return { type, bytes: Buffer.from(bytes) };
}

test("GIF and PNG of any compression hold the same pixels", () => {
  const [stored, packed, other] = [png({ compression: 0 }), png({ compression: 9 }), gif()].map((format) =>
    draw({ format, caption: "Hi" }),
  );
  const pixels = Buffer.alloc(200 * 60 * 4);
  new GifReader(other.bytes).decodeAndBlitFrameRGBA(0, pixels);
  expect([stored, packed].map(({ bytes }) => PNG.sync.read(bytes).data.equals(pixels))).toEqual([true, true]);
  expect(packed.bytes.length).toBeLessThan(stored.bytes.length / 2);
  expect(other.type).toBe("image/gif");
});

test("JPEG follows its quality", () => {
  const [low, high] = [20, 95].map((quality) => draw({ format: jpeg({ quality }) }));
  expect(jpegJs.decode(low.bytes)).toMatchObject({ width: 200, height: 60 });
  expect(low.bytes.length).toBeLessThan(high.bytes.length);
  expect(low.type).toBe("image/jpeg");
});

test.each(["warped", "rect"])("a loaded font draws its own script in the %s style", async (style) => {
  const options = { style, font: await loadFont(CYRILLIC), alphabet: "ЖЯ" };
  expect(draw(options, "Ж")).not.toEqual(draw(options, "Я"));
  expect(() => image({ ...options, alphabet: "Ж中" })).toThrow('"alphabet" has a character that the font lacks');
  expect(() => math({ style, font: options.font })).toThrow("the font lacks");
});

test("OpenType's cubic curves are followed", () => {
  const path = new opentype.Path();
  path.moveTo(0, 0);
  path.curveTo(0, 800, 600, 800, 600, 0);
  const glyphs = [
    new opentype.Glyph({ name: ".notdef", advanceWidth: 700, path: new opentype.Path() }),
    new opentype.Glyph({ name: "arch", unicode: 0x4e2d, advanceWidth: 700, path }),
  ];
  const metrics = { unitsPerEm: 1000, ascender: 800, descender: -200 };
  const file = new opentype.Font({ familyName: "Arch", styleName: "Regular", ...metrics, glyphs }).toArrayBuffer();
  const { advance, outline } = parseFont(file).glyph("中");
  expect(advance).toBe(0.7);
  expect(boundsOf(outline).top).toBeCloseTo(-0.6);
});

test("a file that is no font is refused", async () => {
  await expect(loadFont("package.json")).rejects.toThrow("package.json is not a TrueType");
  for (const bytes of [new Uint8Array(0), readFileSync(`${CYRILLIC}2`), readFileSync(CYRILLIC).subarray(0, 300)]) {
    expect(() => parseFont(bytes)).toThrow("is not a TrueType");
  }
});

test.each([
  [/"font".*bitmapFont.*postern\/pictures/, () => image({ font: "giant" })],
  [/"format".*jpeg\(\).*postern\/pictures/, () => math({ format: "jpeg" })],
  [/"format"/, () => image({ format: gif })],
  [/"name" must be one of: tiny/, () => bitmapFont("huge")],
  [/"quality"/, () => jpeg({ quality: 0 })],
  [/"compression"/, () => png({ compression: 10 })],
  [/loadFont/, () => parseFont("font.ttf")],
])("a mistake is answered with %s", (message, make) => {
  expect(make).toThrow(message);
});
