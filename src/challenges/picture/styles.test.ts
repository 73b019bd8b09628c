import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { optionChecker } from "../../core/options.ts";
import { seededRandom } from "../../core/random.ts";
import { boundsOf } from "../../graphics/outline.ts";
import { bitmapFont } from "../../pictures/index.ts";
import { image } from "../image.ts";
import { math } from "../math.ts";
import { layOut } from "./layout.ts";
import { STYLE_NAMES } from "./options.ts";
import { layOutPlain } from "./plain-layout.ts";
import { resolveStyle } from "./style.ts";

const seeded = () => seededRandom(new Uint8Array(32));
const giant = bitmapFont("giant");
const PAINTS = { textColors: ["#000"], background: "#fff" };
const RED = 0xff0000;

async function draw(options, text = "ACE347") {
  const media = await image({ ...PAINTS, ...options }).image(text, { random: seeded() });
  const { width, height, data } = PNG.sync.read(Buffer.from(media.bytes));
  return Array.from({ length: width * height }, (_, i) => data.readUIntBE(i * 4, 3));
}
const count = (pixels, color) => pixels.filter((each) => each === color).length;

test("every style and option changes the picture", async () => {
  const shared = [{ angle: 9 }, { particles: true }, { particles: { dots: 3 } }, { caption: "Hi" }, { font: giant }];
  const own = [{ lines: 3 }, { thickness: 2 }, { frame: false }, { textBehind: true }, { scramble: true }];
  const all = [
    ...STYLE_NAMES.map((style) => ({ style })),
    ...[...shared, { frame: true }, { frame: true, lineColor: "#f00" }, { pointSize: 15 }],
    ...[...shared, ...own].map((options) => ({ style: "rect", ...options })),
  ];
  expect(new Set(await Promise.all(all.map(async (options) => String(await draw(options))))).size).toBe(all.length);
});

test("a grid has the asked number of cells, and a box the asked border", async () => {
  const grid = await draw({ style: "rect", lines: 4, lineColor: "#f00" });
  expect(grid.slice(200, 400).flatMap((color, x) => (color === RED ? [x] : []))).toEqual([0, 50, 100, 150, 199]);
  const box = await draw({ style: "box", lines: 4, frame: false });
  expect([0, 3, 4].map((y) => box[y * 200 + 100])).toEqual([0, 0, 0xffffff]);
});

test("the pattern hides text only when the text is behind it", async () => {
  const whole = count(await draw({ style: "blank", lineColor: "#f00" }), 0);
  expect(count(await draw({ style: "ec", lineColor: "#f00" }), 0)).toBe(whole);
  expect(count(await draw({ style: "ec", lineColor: "#f00", textBehind: true }), 0)).toBeLessThan(whole);
});

test.each(["tiny", "small", "mediumbold", "large", "giant"])("%s stays crisp at a whole zoom", async (name) => {
  const font = bitmapFont(name);
  const dots = [..."ACE347"].flatMap((each) => font.glyph(each).outline).length;
  for (const options of [{}, { scramble: true }, { angle: 180 }, { fontSize: 37 }, { width: 80, height: 30 }]) {
    const pixels = await draw({ style: "blank", frame: false, font, ...options });
    expect(new Set(pixels).size).toBe(2);
    expect([1, 4, 9, 16]).toContain(count(pixels, 0) / dots);
  }
});

test.each([
  { style: "rect", scramble: true },
  { style: "box", lines: 12, angle: 10 },
  { style: "ec", angle: 90, height: 120, font: giant },
  { style: "ec", scramble: true, font: giant, width: 100, height: 30 },
  { style: "blank", thickness: 8, caption: { text: "Ågy", corner: "bottom-left" } },
  { angle: -15, frame: true, thickness: 5, caption: "Hello" },
])("text keeps within its area: %j", (options) => {
  const style = resolveStyle(options, optionChecker("test"));
  const random = seeded();
  const { area } = style;
  for (let round = 0; round < 200; round++) {
    const { shapes } = (options.style ? layOutPlain : layOut)({ text: "WÅgjMW" }, style, random);
    const { left, top, right, bottom } = boundsOf(shapes.flat());
    expect(Math.min(left - area.left, top - area.top, area.right - right, area.bottom - bottom)).toBeGreaterThan(-1e-6);
  }
});

test.each([
  ["style", { style: "round" }],
  ["lines", { style: "box", lines: 28 }],
  ["lineColor", { style: "box", lineColor: "#000", textColors: ["#000"] }],
  ["angle", { angle: 90 }],
  ["angle", { style: "rect", font: giant, angle: 10 }],
  ["length", { style: "rect", font: giant, width: 50 }],
  ["pointSize", { pointSize: 20, fontSize: 20 }],
  ["particles.dots", { particles: { dots: 0 } }],
  ["caption.text", { caption: {} }],
  ["caption.text", { caption: "W".repeat(40) }],
  ["caption.color", { caption: { text: "Hi", color: "#faf7f0" } }],
  ["caption", { caption: "Hi", height: 24 }],
  ["style", { style: "rect", draw: () => {} }],
])("an impossible %s is named at construction: %j", (option, options) => {
  expect(() => image(options)).toThrow(`image(): "${option}"`);
});

test("a sum is never turned so far that + passes for ×", () => {
  expect(() => math({ angle: 45, height: 200 })).toThrow('math(): "angle"');
});
