import { PNG } from "pngjs";
import { expect, test } from "vitest";
import type { CreateContext } from "../core/challenge.ts";
import { seededRandom } from "../core/random.ts";
import { type ImageOptions, image } from "./image.ts";

function context(seed = 0): CreateContext {
  return { random: seededRandom(new Uint8Array(32).fill(seed)), action: "default", locale: "en", theme: "light" };
}

async function draw(text: string, seed: number, challenge = image()): Promise<Buffer> {
  return Buffer.from((await challenge.image?.(text, context(seed)))?.bytes ?? []);
}

test("default codes have six characters and no look-alikes", async () => {
  const challenge = image();
  const shared = context();
  for (let round = 0; round < 500; round++) {
    expect(await challenge.create(shared)).toEqual({
      state: expect.stringMatching(/^[^0OQD1IL2Z5S6G8BUVa-z]{6}$/),
      prompt: "Type the characters in the picture",
    });
  }
});

test("case counts only when asked for", () => {
  expect(image().judge("AC3", " a c３", { age: 1 })).toBe(true);
  expect(image().judge("AC3", "AC4", { age: 1 })).toBe(false);
  expect(image({ caseSensitive: true }).judge("AC3", "ac3", { age: 1 })).toBe(false);
  expect(image({ caseSensitive: true }).judge("AC3", "AC3", { age: 1 })).toBe(true);
});

test("a picture is a small, opaque PNG on its own background", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const bytes = await draw("WMRK39", seed);
    const png = PNG.sync.read(bytes);
    expect(png).toMatchObject({ width: 200, height: 60, alpha: false });
    expect(png.data.includes(Buffer.from("faf7f0ff", "hex"))).toBe(true);
    expect(bytes.length).toBeLessThan(3000);
  }
});

test("one seed gives one picture, whatever was drawn in between", async () => {
  const challenge = image();
  const first = await draw("ACE347", 1, challenge);
  await draw("WWWWWW", 2, challenge);
  await draw("WWWWWW", 2, image({ width: 333, height: 99 }));
  expect(await draw("ACE347", 1, challenge)).toEqual(first);
});

test("one code gives many pictures of many sizes, none of which spells it out", async () => {
  const files = await Promise.all(Array.from({ length: 50 }, (_, seed) => draw("ACE347", seed)));
  expect(new Set(files.map((file) => file.toString("hex"))).size).toBe(50);
  expect(new Set(files.map((file) => file.length)).size).toBeGreaterThan(30);
  expect(files.filter((file) => file.includes("ACE347"))).toEqual([]);
});

test("every character is drawn from embedded glyphs, each in its own shape", async () => {
  const challenge = image();
  const characters = [..."0Oo1Il!~éÜßÿ×−"];
  const files = await Promise.all(characters.map((character) => draw(character, 1, challenge)));
  expect(new Set(files.map((file) => file.toString("hex"))).size).toBe(characters.length);
});

test("a text generator replaces the random code", async () => {
  expect((await image({ text: async () => "U\u0308ber weg" }).create(context())).state).toBe("Über weg");
});

test.each(["", " ", "Москва", "W".repeat(30), 7])("the generated text %j is refused", async (text) => {
  await expect(image({ text: () => text as string }).create(context())).rejects.toThrow('image(): "text"');
});

test("a custom image generator replaces the drawing and may use any script", async () => {
  const challenge = image({
    alphabet: "ЖЯ",
    draw: (text, { width }) => ({ type: "image/gif", bytes: Buffer.from(`${text} ${width}`) }),
  });
  expect(String(await draw("ЖЯ", 0, challenge))).toBe("ЖЯ 200");
});

test.each<[string, object]>([
  ["lenght", { lenght: 4 }],
  ["length", { length: 0 }],
  ["length", { length: 20 }],
  ["length", { width: 60 }],
  ["alphabet", { alphabet: "" }],
  ["alphabet", { alphabet: "A B" }],
  ["alphabet", { alphabet: "ЖЯ" }],
  ["text", { text: "word" }],
  ["text", { text: () => "word", length: 4 }],
  ["name", { name: "a b" }],
  ["height", { height: Number.NaN }],
  ["fontSize", { fontSize: 90 }],
  ["difficulty", { difficulty: "extreme" }],
  ["background", { background: "whitish" }],
  ["textColors", { textColors: ["#faf7f0"] }],
  ["noiseColors", { noiseColors: [] }],
  ["noiseDots", { noiseDots: -1 }],
])("an impossible %s is named at construction: %j", (option, options) => {
  expect(() => image(options as ImageOptions)).toThrow(`image(): "${option}"`);
});
