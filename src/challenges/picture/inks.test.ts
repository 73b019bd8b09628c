import { expect, test } from "vitest";
import { seededRandom } from "../../core/random.ts";
import { INKS, planSeparateInks, planSharedInks } from "./inks.ts";

const random = seededRandom(new Uint8Array(32));
const plans = (plan, count) => Array.from({ length: 40 }, () => plan(count, random));

test.each([1, 2, 3, 4, 6, 20])("of %i characters, none has the ink of a neighbour or of the curve over it", (count) => {
  for (const { characters, clutter, change } of [...plans(planSharedInks, count), ...plans(planSeparateInks, count)]) {
    for (let i = 0; i < count; i++) {
      expect(INKS).toContain(characters[i]);
      expect(characters[i]).not.toBe(characters[i - 1]);
      if (i <= change[1]) expect(characters[i]).not.toBe(clutter[0]);
      if (i >= change[0]) expect(characters[i]).not.toBe(clutter[1]);
    }
  }
});

test.each([3, 4, 6, 20])("with %i characters, the clutter takes any ink, and only those of the text", (count) => {
  const all = plans(planSharedInks, count);
  expect(all.every(({ characters, clutter }) => clutter.every((ink) => characters.includes(ink)))).toBe(true);
  expect(new Set(all.map(({ clutter }) => clutter[0])).size).toBe(INKS.length);
});
