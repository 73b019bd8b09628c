import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { anySeed, fixedWork, referenceNonce, referenceSolves } from "../../tests/support/work.ts";
import { answerChecker, compileCheck, plainCheck } from "./check.ts";

const solutions = (work) => Array.from({ length: work.puzzles }, (_, index) => referenceNonce(work, index) | 0);

describe.each([
  ["plain JavaScript", plainCheck],
  ["SIMD", compileCheck()],
])("%s", (_, check) => {
  test("any nonces are judged as node:crypto judges them", () => {
    const agrees = (seed, nonces) => {
      const work = { seed, bits: 1 };
      expect(check(work, nonces)).toBe(nonces.every((nonce, index) => referenceSolves(work, index, nonce >>> 0)));
    };
    fc.assert(fc.property(anySeed, fc.array(fc.integer(), { minLength: 1, maxLength: 6 }), agrees), { numRuns: 1000 });
  });

  test.each([1, 2, 3, 4, 5, 32, 127])("of %i puzzles, any one that is a bit short fails the answer", (puzzles) => {
    const work = fixedWork(puzzles, 5);
    const nonces = solutions(work);
    expect(check(work, nonces)).toBe(true);
    for (let index = 0; index < puzzles; index++) {
      let short = 0;
      while (!referenceSolves({ ...work, bits: 4 }, index, short) || referenceSolves(work, index, short)) short++;
      expect(check(work, nonces.with(index, short))).toBe(false);
    }
  });
});

test.each([true, false])(
  "a checker compiles once, after much use. If that works (%s) or not, it stays right",
  (works) => {
    const { Module, Instance } = WebAssembly;
    let compilations = 0;
    class Counted extends Module {
      constructor(bytes) {
        compilations++;
        super(works ? bytes : new Uint8Array(0));
      }
    }
    vi.stubGlobal("WebAssembly", { Module: Counted, Instance });
    onTestFinished(() => void vi.unstubAllGlobals());
    const work = fixedWork(5, 6);
    const [check, nonces] = [answerChecker(), solutions(work)];
    const results = (count) =>
      new Set(Array.from({ length: count }, () => `${check(work, nonces)} ${check(work, [1])}`));
    expect([results(100), compilations]).toEqual([new Set(["true false"]), 0]);
    expect([results(3000), compilations]).toEqual([new Set(["true false"]), 1]);
  },
);
