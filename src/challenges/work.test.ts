import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import {
  anySeed,
  encodeAnswer,
  fixedWork,
  referenceAnswer,
  referenceNonce,
  referenceSolves,
} from "../../tests/support/work.ts";
import { solveWork } from "../solver/index.ts";
import { answerFor } from "../testing/index.ts";
import { work } from "./work.ts";

const { judge } = work();

test("the default work is solved by answerFor, and passes once", async () => {
  const { gate } = testGate({ challenge: work() });
  const challenge = await gate.issue();
  expect(challenge.work).toEqual({ ...fixedWork(32, 18), seed: expect.stringMatching(/^[0-9a-f]{32}$/) });
  const attempt = { token: challenge.token, answer: await answerFor(gate, challenge) };
  expect(await outcome(gate.verify(attempt))).toBe("ok");
  expect(await outcome(gate.verify(attempt))).toBe("spent");
});

test("an answer to 128 puzzles passes, but not with another token", async () => {
  const { gate } = testGate({ challenge: work({ puzzles: 128, bits: 4 }) });
  const [mine, other] = [await gate.issue(), await gate.issue()];
  const answer = await solveWork(mine);
  expect(await outcome(gate.verify({ token: other.token, answer }))).toBe("wrong");
  expect(await outcome(gate.verify({ token: mine.token, answer }))).toBe("ok");
});

test("any nonce is judged as node:crypto judges it", () => {
  const nonces = fc.integer({ min: 0, max: 2 ** 32 - 1 });
  fc.assert(
    fc.property(anySeed, fc.integer({ min: 1, max: 3 }), nonces, (seed, bits, nonce) => {
      const state = { ...fixedWork(1, bits), seed };
      expect(judge(state, encodeAnswer([nonce]))).toBe(referenceSolves(state, 0, nonce));
    }),
  );
});

test.each([0, 1, 2])("a hash that is one bit short in puzzle %i fails", (index) => {
  const state = fixedWork(3, 8);
  const nonces = [0, 1, 2].map((at) => referenceNonce(state, at));
  expect(judge(state, encodeAnswer(nonces))).toBe(true);
  do nonces[index] = referenceNonce({ ...state, bits: 7 }, index, nonces[index] + 1);
  while (referenceSolves(state, index, nonces[index]));
  expect(judge(state, encodeAnswer(nonces))).toBe(false);
});

test("a repeated nonce fails, even one that solves both puzzles", () => {
  const state = fixedWork(2, 3);
  let nonce = 0;
  while (!(referenceSolves(state, 0, nonce) && referenceSolves(state, 1, nonce))) nonce++;
  expect(judge(state, encodeAnswer([nonce, nonce]))).toBe(false);
});

test("an answer has one spelling", () => {
  const state = fixedWork(4, 6);
  const answer = referenceAnswer(state);
  const [first, ...rest] = answer.split(".");
  const variants = [
    `0${answer}`,
    `+${answer}`,
    `.${answer}`,
    `${answer}.`,
    `${answer}.1`,
    `${answer}\n`,
    answer.toUpperCase(),
    answer.replace(".", ".."),
    answer.replace(/\.\w+$/, ""),
    [(Number.parseInt(first, 36) + 2 ** 32).toString(36), ...rest].join("."),
  ];
  expect([answer, ...variants].filter((text) => judge(state, text))).toEqual([answer]);
});

test("the example in the manual is right", () => {
  expect(referenceAnswer(fixedWork(3, 8))).toBe("28.jz6tv.13ydmk");
});

test.each([{ puzzles: 0 }, { puzzles: 129 }, { bits: 0 }, { bits: 25 }, { difficulty: 4 }])(
  "%j is refused",
  (options) => {
    expect(() => work(options)).toThrow(`"${Object.keys(options)[0]}"`);
  },
);
