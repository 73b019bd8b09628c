import { PNG } from "pngjs";
import { expect, test } from "vitest";
import type { Draft } from "../core/challenge.ts";
import { seededRandom } from "../core/random.ts";
import { type MathOptions, math } from "./math.ts";

const random = seededRandom(new Uint8Array(32));

function drafts(options: MathOptions, count: number): Promise<Draft[]> {
  const { create } = math(options);
  return Promise.all(
    Array.from({ length: count }, () => create({ random, action: "a", locale: "en", theme: "light" })),
  );
}

test("a sum asks for a number", async () => {
  expect(await drafts({}, 1)).toMatchObject([
    { prompt: "Solve the sum in the picture", show: { inputMode: "numeric" } },
  ]);
});

test.each([
  ["+", [1, 50, 1, 50]],
  ["−", [20, 50, 1, 20]],
  ["×", [2, 12, 2, 9]],
])("the numbers around %s fill their default ranges", async (operator, ends) => {
  const sums = (await drafts({}, 3000)).map(({ state }) => state).filter((sum) => sum[1] === operator);
  const sides = [sums.map((sum) => sum[0]), sums.map((sum) => sum[2])];
  expect(sides.flatMap((side) => [Math.min(...side), Math.max(...side)])).toEqual(ends);
});

test("overlapping ranges never give a negative result", async () => {
  const all = await drafts({ add: false, multiply: false, subtract: { left: [0, 9], right: [5, 30] } }, 500);
  expect(all.filter(({ state: [left, operator, right] }) => operator !== "−" || right > left || right < 5)).toEqual([]);
});

test.each([
  [[12, "+", 33], "45"],
  [[50, "−", 5], "۴۵"],
  [[5, "×", 9], "４５"],
])("%j accepts %s and nothing near it", (sum, answer) => {
  expect([answer, "44", "4.5", "-45"].filter((typed) => math().judge(sum, typed, { age: 1 }))).toEqual([answer]);
});

test("zero is an answer and blank is not", () => {
  const passes = (typed: string): unknown => math().judge([7, "−", 7], typed, { age: 1 });
  expect(["0", "٠", "", " ", "\u200b", "null", "false"].filter(passes)).toEqual(["0", "٠"]);
});

test("the picture has the size that was asked for", async () => {
  const media = await math({ width: 151, height: 47 }).image?.([12, "×", 9], { random });
  expect(PNG.sync.read(Buffer.from(media?.bytes ?? []))).toMatchObject({ width: 151, height: 47 });
});

test.each<[string, object]>([
  ["divide", { divide: {} }],
  ["add", { add: true }],
  ["add", { add: false, subtract: false, multiply: false }],
  ["add", { width: 40 }],
  ["add.min", { add: { min: 1 } }],
  ["add.left", { add: { left: 5 } }],
  ["add.left[0]", { add: { left: [-1, 5] } }],
  ["multiply.right[1]", { multiply: { right: [9, 2] } }],
  ["subtract", { subtract: { left: [1, 4], right: [5, 9] } }],
])("an impossible %s is named at construction: %j", (option, options) => {
  expect(() => math(options as MathOptions)).toThrow(`math(): "${option}"`);
});
