import { PNG } from "pngjs";
import { beforeEach, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../../tests/support/gates.ts";
import { warnOnce } from "../../core/environment.ts";
import { seededRandom } from "../../core/random.ts";
import { bitmapFont } from "../../pictures/index.ts";
import { answerFor } from "../../testing/index.ts";
import { image } from "../image.ts";
import { math } from "../math.ts";

// The real function prints each code once, so a test could not tell which options caused it.
vi.mock("../../core/environment.ts", async (original) => ({ ...(await original()), warnOnce: vi.fn() }));
beforeEach(() => void warnOnce.mockClear());

const warnings = () => [...new Set(warnOnce.mock.calls.map(([code]) => code))];
function draw(options) {
  const { bytes } = image(options).image("ACE347", { random: seededRandom(new Uint8Array(32)) });
  return PNG.sync.read(Buffer.from(bytes)).data.toString("base64");
}

test.each([
  [[102, 51, 153]],
  [{ r: 102, g: 51, b: 153 }],
  [[102, 51, 153, 255]],
  [0x663399],
  ...["663399", "639", " #663399FF ", "#639f", "0x663399", "RebeccaPurple", "102, 51, 153"].map((text) => [text]),
  ...["rgb(102,51,153)", "RGB(40% 20% 60%)", "rgba(102, 51, 153, 1)", "hsl(270deg 50% 40% / 100%)"].map((text) => [
    text,
  ]),
])("the colour %j is #663399 wherever a colour goes", (color) => {
  const uses = (each) => [
    { background: each },
    { textColors: [each], noiseColors: [each] },
    { textColors: each, noiseColors: each },
    { style: "rect", lineColor: each, caption: { text: "Hi", color: each } },
    { style: "box", lineColor: each, caption: { text: "Hi", strip: each } },
  ];
  expect(uses(color).map(draw)).toEqual(uses("#663399").map(draw));
  expect(warnings()).toEqual([]);
});

test.each([
  [[256, 0, 0]],
  [[0, 0]],
  [[-1, 0, 0]],
  [[0.2, 0.4, 0.6]],
  ["#12345"],
  ["constructor"],
  ["rgb(1,2)"],
  ["rgb(1,,3)"],
  [2 ** 24],
  [null],
])("%j is no colour", (color) => {
  for (const option of ["background", "textColors"]) {
    expect(() => image({ [option]: color })).toThrow(`"${option}" must be a colour such as`);
  }
});

test.each([["#66339980"], ["rgba(0,0,0,.5)"], ["transparent"], [[0, 0, 0, 0]]])("%j is not opaque", (background) => {
  expect(() => image({ background })).toThrow('"background" must be opaque');
});

test.each([
  [{}, []],
  [{ fontSize: 16 }, []],
  [{ style: "rect", font: bitmapFont("tiny"), fontSize: 8 }, []],
  [{ textColors: ["#888"] }, ["low-contrast"]],
  [{ style: "box", lineColor: "#ccc", textColors: [[136, 136, 136]] }, ["low-contrast"]],
  [{ caption: { text: "Hi", color: "#aaa" } }, ["low-contrast"]],
  [{ fontSize: 12 }, ["small-text"]],
  [{ fontSize: 15, style: "rect" }, ["small-text"]],
  [{ fontSize: 13, font: bitmapFont("small") }, ["small-text"]],
  [{ pointSize: 8 }, ["small-text"]],
  [{ width: 80, height: 16 }, ["small-text"]],
])("%# works in both kinds, with its warnings", async (options, expected) => {
  for (const kind of [image, math]) {
    warnOnce.mockClear();
    const { gate } = testGate({ challenge: kind(options) });
    const { token } = await gate.issue();
    expect(await outcome(gate.verify({ token, answer: await answerFor(gate, token) }))).toBe("ok");
    expect(warnings()).toEqual(expected);
  }
});

test("small or faint text gets less clutter by default, and as much as is asked for", () => {
  expect(draw({ fontSize: 15 })).toBe(draw({ fontSize: 15, noiseLines: 1, noiseDots: 12 }));
  expect(draw({ fontSize: 15 })).not.toBe(draw({ fontSize: 15, noiseLines: 2, noiseDots: 24 }));
  expect(draw({ textColors: "#888" })).toBe(draw({ textColors: "#888", noiseLines: 1, noiseDots: 12 }));
  expect(draw({ fontSize: 16 })).toBe(draw({ fontSize: 16, noiseLines: 2, noiseDots: 24 }));
});

test("text that must shrink below 16 pixels to fit is drawn, with a warning", () => {
  image({ width: 80 });
  expect(warnings()).toEqual(["small-text"]);
});

test.each([
  ["textColors", { background: "white", textColors: ["#fff"] }],
  ["fontSize", { fontSize: 7 }],
  ["lines", { style: "blank", lines: "many" }],
  ["background", { style: "box", lineColor: "#fff", background: "#12" }],
])("an impossible %s is still refused", (option, options) => {
  expect(() => image(options)).toThrow(`image(): "${option}"`);
});

test.each([
  [{ style: "blank" }, { lines: 5 }],
  [{ style: "blank" }, { lines: 0, textBehind: true }],
  [
    { style: "blank", frame: false },
    { thickness: 3, lineColor: "red" },
  ],
  [{ style: "box" }, { textBehind: true }],
  [{ style: "box", lineColor: "#eee" }, { background: "#000" }],
  [{ style: "rect" }, { difficulty: "hard", noiseLines: 9, noiseDots: 9, noiseColors: ["red"] }],
  [{ length: 12 }, { lines: 3, scramble: true, textBehind: true, thickness: 2 }],
])("beside %j, the options %j change nothing, and a warning says so", (base, unused) => {
  const expected = [draw(base), image(base).strength];
  expect(warnings()).toEqual([]);
  expect([draw({ ...base, ...unused }), image({ ...base, ...unused }).strength]).toEqual(expected);
  expect(warnings()).toEqual(["unused-picture-option"]);
});
