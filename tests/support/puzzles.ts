import fc from "fast-check";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/core/random.ts";
import { LANGUAGE_TAGS } from "../../src/locales/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { outcome, testGate } from "./gates.ts";

export const seeded = (seed = 0) => seededRandom(new Uint8Array(32).fill(seed));

/** A picture whose colour at each place is `colorAt(x, y)`, as `[red, green, blue]`. */
export function photo(width, height, colorAt) {
  const data = new Uint8Array(width * height * 4);
  for (let at = 0; at < width * height; at++) data.set([...colorAt(at % width, Math.floor(at / width)), 255], at * 4);
  return { width, height, data };
}

export const redOverBlue = () => photo(560, 320, (_, y) => (y < 160 ? [255, 100, 0] : [0, 100, 255]));

/** A puzzle's picture, with `at(x, y)` for a pixel's four bytes, and `isBright(x, y)`. */
export function pictureOf(kind, answer, seed = 0) {
  const png = PNG.sync.read(Buffer.from(kind.image(answer, { random: seeded(seed) }).bytes));
  const at = (x, y) => [...png.data.subarray((y * png.width + x) * 4, (y * png.width + x + 1) * 4)];
  const isBright = (x, y) => png.data[(y * png.width + x) * 4 + 1] > 200 && png.data[(y * png.width + x) * 4 + 3] > 0;
  return { width: png.width, height: png.height, at, isBright };
}

/** What every puzzle must do. `answers` are the least and the greatest. */
export function testPuzzle(create, [least, greatest]) {
  const { name } = create();
  const count = greatest - least + 1;

  test("a gate passes the right step, refuses another, and offers sound", async () => {
    const { gate } = testGate({ challenge: create() });
    const [first, second] = [await gate.issue(), await gate.issue()];
    expect(first).toMatchObject({ kind: name, alternatives: ["audio"], presentation: { view: name } });
    expect(await outcome(gate.verify({ token: first.token, answer: await answerFor(gate, first) }))).toBe("ok");
    expect(await outcome(gate.verify({ token: second.token, answer: "0" }))).toBe("wrong");
  });

  test("only the step and its neighbours pass, written as plain numbers", () => {
    const [usual, exact] = [create(), create({ exact: true })];
    const text = fc.string({ unit: fc.constantFrom(..."0123 .-+ex,\n"), maxLength: 4 });
    const property = fc.property(text, (answer) => {
      expect(usual.judge(21, answer)).toBe(["20", "21", "22"].includes(answer));
      expect(exact.judge(21, answer)).toBe(answer === "21");
    });
    fc.assert(property, { seed: 1, numRuns: 3000, examples: [["19"], ["20"], ["21"], ["22"], ["23"], ["021"]] });
    expect(exact.strength).toBeGreaterThan(usual.strength);
  });

  test(`the best blind guess wins 3 times in ${count}, which is under 5%`, async () => {
    const [kind, random, rounds] = [create(), seeded(1), 100_000];
    const seen = new Map();
    for (let round = 0; round < rounds; round++) {
      const { state } = await kind.create({ random, locale: "en" });
      seen.set(state, (seen.get(state) ?? 0) + 1);
    }
    expect([Math.min(...seen.keys()), Math.max(...seen.keys()), seen.size]).toEqual([least, greatest, count]);
    for (const times of seen.values()) expect(Math.abs(times / rounds - 1 / count)).toBeLessThan(0.002);
    const won = Array.from({ length: 1000 }, (_, guess) =>
      [...seen.keys()].filter((state) => kind.judge(state, `${guess}`)),
    );
    const best = Math.max(...won.map(({ length }) => length)) / count;
    expect(best).toBe(3 / count);
    expect(best).toBeLessThan(0.05);
  });

  test("every challenge has the same fields and the same lengths, within 30 kB", async () => {
    const { gate } = testGate({ challenge: create() });
    const seen = new Set();
    for (let round = 0; round < 400; round++) {
      const issued = await gate.issue();
      expect(JSON.stringify(issued).length).toBeLessThanOrEqual(30_000);
      seen.add(JSON.stringify({ ...issued, token: issued.token.length, image: issued.image.length }));
    }
    expect(seen.size).toBe(1);
  });

  test("with a site's own picture too, every answer gives a file of one size", () => {
    const random = seeded(2);
    const grainyStripes = photo(600, 400, (_, y) => [(y * 9) % 256, 100 + random.int(0, 20), 200]);
    const kind = create({ pictures: [grainyStripes] });
    const sizes = Array.from({ length: count }, (_, i) => kind.image(least + i, { random }).bytes.length);
    expect(new Set(sizes).size).toBe(1);
  });

  test("the picture depends on the answer and the random source alone", () => {
    const bytes = (seed) => Buffer.from(create().image(30, { random: seeded(seed) }).bytes);
    expect(bytes(1).equals(bytes(1))).toBe(true);
    expect(bytes(1).equals(bytes(2))).toBe(false);
  });

  test("it speaks every language of the widget", async () => {
    const kind = create();
    const textIn = async (locale) => {
      const { prompt, show } = await kind.create({ random: seeded(), locale });
      return [prompt, await kind.switchLabel(locale), show[name].back, show[name].forward];
    };
    const english = await textIn("en");
    expect(await textIn("tlh")).toEqual(english);
    for (const tag of LANGUAGE_TAGS.slice(1)) expect(new Set([...english, ...(await textIn(tag))]).size, tag).toBe(8);
  });

  test.each([
    [{ name: "a b" }, "name"],
    [{ exact: 1 }, "exact"],
    [{ tolerance: 2 }, "tolerance"],
    [{ pictures: [] }, "pictures"],
    [{ pictures: ["harbour.jpg"] }, "pictures[0]"],
    [{ pictures: [{ width: 20, height: 200, data: new Uint8Array(4) }] }, "pictures[0].width"],
    [{ pictures: [{ width: 300, height: 200, data: new Uint8Array(4) }] }, "pictures[0].data"],
  ])("impossible options %# throw, naming the option", (options, option) => {
    expect(() => create(options)).toThrow(`${name}(): "${option}"`);
  });
}
