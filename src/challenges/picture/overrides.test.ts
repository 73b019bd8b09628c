import { expect, test } from "vitest";
import { outcome, testGate } from "../../../tests/support/gates.ts";
import { seededRandom } from "../../core/random.ts";
import { bitmapFont, gif } from "../../pictures/index.ts";
import { answerFor } from "../../testing/index.ts";
import { image } from "../image.ts";
import { math } from "../math.ts";

const variants = { retro: { style: "rect", font: bitmapFont("giant"), format: gif() } };
const gateOf = (kind = image) => testGate({ challenge: kind({ difficulty: "hard", variants }) }).gate;
const context = (options) => ({ random: seededRandom(new Uint8Array(32)), action: "a", locale: "en", options });

test.each([
  [image, { style: "circle", text: "HELLO" }, "HELLO", "png"],
  [image, { variant: "retro", alphabet: "X", length: 3, caption: "Hi", lines: undefined }, "XXX", "gif"],
  [math, { style: "box", text: "9 - 2" }, "7", "png"],
  [math, { variant: "retro", add: false, subtract: false, multiply: { left: [3, 3], right: [4, 4] } }, "12", "gif"],
])("another replica draws and judges an overridden challenge alike (%#)", async (kind, options, answer, type) => {
  const [gate, replica] = [gateOf(kind), gateOf(kind)];
  const issued = await gate.issue({ options });
  const media = await replica.fetch(new Request(`http://app.test/captcha/media/${issued.token}`));
  expect(issued.image).toBe(`data:image/${type};base64,${Buffer.from(await media.arrayBuffer()).toString("base64")}`);
  expect(await answerFor(replica, issued)).toBe(answer);
  expect(await outcome(gate.verify({ token: issued.token, answer }))).toBe("ok");
});

test("an override draws what the same option draws at construction, and leaves nothing behind", async () => {
  const challenge = image();
  const { state } = await challenge.create(context({ style: "ec", text: "HELLO" }));
  expect(challenge.image(state, context())).toEqual(image({ style: "ec" }).image("HELLO", context()));
  expect(challenge.image("HELLO", context())).toEqual(image().image("HELLO", context()));
});

test("only overrides of the picture or the judging enlarge the state", async () => {
  expect((await image().create(context({ text: "HELLO" }))).state).toBe("HELLO");
  const { state } = await image().create(context({ text: "Hello", caseSensitive: true }));
  expect(["Hello", "hello"].map((typed) => image().judge(state, typed))).toEqual([true, false]);
});

test.each([
  [image, "stlye", { stlye: "rect" }],
  [image, "name", { name: "other" }],
  [image, "options", "circle"],
  [image, "lines", { lines: 400 }],
  [image, "width", { width: Number.NaN }],
  [image, "text", { text: 7 }],
  [image, "text", { text: "Москва" }],
  [image, "font", { font: bitmapFont("tiny") }],
  [image, "format", { format: gif() }],
  [image, "variant", { variant: "constructor" }],
  [image, "options", { textColors: new Array(200).fill("#000") }],
  [math, "text", { text: "HELLO" }],
  [math, "text", { text: "2-9" }],
  [math, "add", { text: "2+9", add: false }],
])("a bad override is a TypeError that names it (%#)", async (kind, option, options) => {
  const error = await gateOf(kind)
    .issue({ options })
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(`${kind.name}(): "${option}"`);
});

test("variants are checked at construction", () => {
  expect(() => image({ variants: { ru: { alphabet: "ЖЯ" } } })).toThrow(/"alphabet".*variant "ru"/);
});
