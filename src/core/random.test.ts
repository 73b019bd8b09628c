import { expect, test } from "vitest";
import { seededRandom, systemRandom } from "./random.ts";

const key = new Uint8Array(32).fill(7);

test("a seed repeats its stream, and the stream does not repeat itself", () => {
  const bytes = seededRandom(key).bytes(4096);
  expect(seededRandom(key).bytes(4096)).toEqual(bytes);
  expect(bytes.subarray(0, 1024)).not.toEqual(bytes.subarray(1024, 2048));
  expect(systemRandom().bytes(16)).not.toEqual(systemRandom().bytes(16));
});

test("a range that does not divide 2^32 is still even", () => {
  const random = seededRandom(key);
  const low = Array.from({ length: 9000 }, () => random.int(0, 3 * 2 ** 30 - 1)).filter((value) => value < 2 ** 30);
  // Plain modulo would put half of the draws into the first third.
  expect(low.length / 9000).toBeCloseTo(1 / 3, 1);
});

test("a shuffle reaches every order, and an empty range is refused", () => {
  const random = seededRandom(key);
  expect(new Set(Array.from({ length: 200 }, () => random.shuffle([1, 2, 3]).join())).size).toBe(6);
  expect(() => random.pick([])).toThrow(RangeError);
});
