import { expect, test } from "vitest";
import { audio, hidden, icons, image, math } from "../index.ts";

test.each([
  [image, { difficulty: "easy" }, {}],
  [image, {}, { difficulty: "hard" }],
  [image, { length: 5 }, {}],
  [image, { alphabet: "1234" }, {}],
  [image, {}, { caseSensitive: true }],
  [image, {}, { noiseLines: 9 }],
  [image, {}, { noiseDots: 200 }],
  [image, { style: "blank" }, { style: "rect" }],
  [image, { style: "rect" }, { style: "rect", scramble: true }],
  [image, { style: "rect", scramble: true, particles: true }, { difficulty: "easy" }],
  [math, {}, { difficulty: "hard" }],
  [math, {}, { add: { left: [1, 99], right: [1, 99] } }],
  [audio, {}, { length: 7 }],
  [audio, {}, { background: 0.8 }],
  [icons, {}, { rounds: 3 }],
  [hidden, {}, { minTime: 3 }],
])("%o with %j is weaker than with %j", (create, easier, harder) => {
  expect(create(easier).strength).toBeLessThan(create(harder).strength);
});

test("colours and size leave the strength as it is", () => {
  expect(image({ background: "#111827", width: 260, caption: "Shop" }).strength).toBe(image().strength);
});

test.each([
  [{}, 197],
  [{ height: 40 }, 197],
  [{ height: 100 }, 237],
  [{ width: 400, height: 200 }, 274],
])("a picture of %j reserves %d pixels", (size, height) => expect(image(size).presentation).toEqual({ height }));
