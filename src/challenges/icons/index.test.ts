import fc from "fast-check";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { outcome, SECRET } from "../../../tests/support/gates.ts";
import { seededRandom } from "../../core/random.ts";
import { createGate } from "../../index.ts";
import { answerFor } from "../../testing/index.ts";
import { drawRows } from "./draw.ts";
import { icons } from "./index.ts";
import { SPLITS } from "./rows.ts";
import { loadShapes } from "./shapes.ts";

const seeded = (seed = 0) => seededRandom(new Uint8Array(32).fill(seed));
const draft = (kind, random = seeded(), theme = "light") => kind.create({ random, action: "a", locale: "en", theme });
const picture = async (state, seed = 0) => Buffer.from((await icons().image(state, { random: seeded(seed) })).bytes);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const judge = (answer) =>
  icons().judge(
    {
      theme: "light",
      rows: [
        [1, 1, 1, 0, 1],
        [0, 1, 1, 1, 1, 0, 1],
      ],
    },
    answer,
    { age: 5 },
  );

test("a gate shows the cell counts, passes the right picks and refuses wrong ones", async () => {
  const gate = createGate({ secret: SECRET, challenge: [icons({ rounds: 3 })] });
  const [first, second] = [await gate.issue(), await gate.issue()];
  expect(first).toMatchObject({ kind: "icons", prompt: "In each row, pick the icon that appears least often" });
  expect(first.icons).toHaveLength(3);
  expect(await outcome(gate.verify({ token: first.token, answer: await answerFor(gate, first) }))).toBe("ok");
  expect(await outcome(gate.verify({ token: second.token, answer: "8,8,8" }))).toBe("wrong");
});

test("rows have 5 or 6 cells and exactly one rarest icon", () => {
  expect(SPLITS.map((splits) => [...new Set(splits.map(sum))])).toEqual([[5], [6]]);
  for (const [rarest, ...others] of SPLITS.flat()) expect(rarest).toBeLessThan(Math.min(...others));
});

test("any copy of the rarest icon counts, and every round must be right", () => {
  expect(["3,0", "3,5", "3,1", "2,0", "0,3"].map(judge)).toEqual([true, true, false, false, false]);
});

test.each(["3", "3,", "3,0,", "3,0,0", "3, 0", " 3,0", "3,0\n", "03,0", "3,-0", "3.0,0", "3;0", "3,7", "３,０"])(
  "%j is refused",
  (answer) => expect(judge(answer)).toBe(false),
);

test("no other text passes", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0359,, -.e"), maxLength: 5 });
  const property = fc.property(text, (answer) => {
    expect(judge(answer)).toBe(["3,0", "3,5"].includes(answer));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

/** The exact chance that a fixed pick wins a row, by cell count. */
const chance = (cells) => sum(SPLITS[cells - 5].map(([rarest]) => rarest)) / (SPLITS[cells - 5].length * cells);

test("a blind guesser who refreshes until the cell counts suit wins 4% of the time", () => {
  const best = Math.max(...[5, 6].map(chance)) ** draft(icons()).show.icons.length;
  expect(best).toBeCloseTo(0.04, 12);
});

test("in simulation, every fixed guess at every pair of cell counts wins as computed, and under 5%", () => {
  const [kind, random] = [icons(), seeded(1)];
  const states = new Map();
  for (let i = 0; i < 40_000; i++) {
    const { state, show } = draft(kind, random);
    const key = show.icons.join();
    if (!states.has(key)) states.set(key, []);
    states.get(key).push(state);
  }
  expect(states.size).toBe(4);
  for (const [key, seen] of states) {
    const [top, bottom] = key.split(",").map(Number);
    for (let guess = 0; guess < top * bottom; guess++) {
      const answer = `${guess % top},${Math.floor(guess / top)}`;
      const rate = seen.filter((state) => kind.judge(state, answer, { age: 5 })).length / seen.length;
      expect(Math.abs(rate - chance(top) * chance(bottom))).toBeLessThan(0.008);
      expect(rate).toBeLessThan(0.05);
    }
  }
}, 60_000);

test("the picture depends only on the state and the random source", async () => {
  const { state } = draft(icons({ rounds: 3 }));
  expect(PNG.sync.read(await picture(state))).toMatchObject({ width: 550, height: 3 * 88 });
  expect(await picture(JSON.parse(JSON.stringify(state)))).toEqual(await picture(state));
  expect(await picture(state, 1)).not.toEqual(await picture(state));
});

test.each([
  [undefined, "light", 0xff],
  [undefined, "dark", 0x1c],
  ["light", "dark", 0xff],
  ["dark", "light", 0x1c],
])("theme %s on a %s page changes the colours alone", async (theme, page, red) => {
  const { state } = draft(icons({ theme }), seeded(), page);
  expect(PNG.sync.read(await picture(state)).data[0]).toBe(red);
  expect(state.rows).toEqual(draft(icons()).state.rows);
});

// Tokens of version 0.1 hold rows of up to eight.
test.each([6, 8])("every icon stays inside one of %d cells, and no two copies have the same pixels", async (count) => {
  const random = seeded();
  for (const shape of await loadShapes()) {
    const { width, height, pixels } = drawRows([Array(count).fill(0)], "light", [shape], random);
    const cells = Array.from({ length: count }, (): number[] => []);
    let margin = Infinity;
    pixels.forEach((shade, at) => {
      if (shade === 0) return;
      const [x, y] = [(at % width) + 0.5, Math.floor(at / width) + 0.5];
      const across = x % (width / count);
      margin = Math.min(margin, across, width / count - across, y, height - y);
      cells[Math.floor((x * count) / width)].push(shade);
    });
    expect(margin).toBeGreaterThan(1);
    expect(new Set(cells.map(String)).size).toBe(count);
  }
});

test.each([{ rounds: 1 }, { rounds: 7 }, { rounds: 2.5 }, { theme: "auto" }, { name: "a b" }, { round: 2 }])(
  "%j throws, naming the option",
  (options) => expect(() => icons(options)).toThrow(`icons(): "${Object.keys(options)[0]}"`),
);
