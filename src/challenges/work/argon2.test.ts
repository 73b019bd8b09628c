import { describe, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../../tests/support/gates.ts";
import {
  encodeAnswer,
  fixedArgon2Work,
  referenceArgon2Answer,
  referenceArgon2Nonces,
  referenceArgon2Solves,
} from "../../../tests/support/work.ts";
import { seededRandom } from "../../core/random.ts";
import { compileArgon2 } from "../../solver/argon2/compile.ts";
import { PROOF_PUZZLES, proofBits } from "../../solver/argon2/proof.ts";
import { solveWork } from "../../solver/index.ts";
import { answerFor } from "../../testing/index.ts";
import { ARGON2_DEFAULTS, work } from "../work.ts";
import { CHECKED_PUZZLES, judgeArgon2 } from "./argon2.ts";

const SMALL = { algorithm: "argon2id", puzzles: 8, bits: 2, memory: 8 };

/** Judges an answer, and gives the result with the number of Argon2id calls. */
async function judgeCounting(state, answer) {
  const argon2 = vi.fn(await compileArgon2());
  return [await judgeArgon2(state, answer, async () => argon2), argon2.mock.calls.length];
}

test("the default is solved by answerFor, and passes once", async () => {
  const { gate } = testGate({ challenge: work({ algorithm: "argon2id" }) });
  const challenge = await gate.issue();
  expect(challenge.work).toEqual({ ...fixedArgon2Work(64, 6, 1024), seed: expect.stringMatching(/^[0-9a-f]{32}$/) });
  const attempt = { token: challenge.token, answer: await answerFor(gate, challenge) };
  expect(await outcome(gate.verify(attempt))).toBe("ok");
  expect(await outcome(gate.verify(attempt))).toBe("spent");
});

test.each([1, 128])("an answer to %i puzzles passes, but not with another token", async (puzzles) => {
  const { gate } = testGate({ challenge: work({ ...SMALL, puzzles }) });
  const [mine, other] = [await gate.issue(), await gate.issue()];
  const answer = await solveWork(mine, { threads: 0 });
  expect(await outcome(gate.verify({ token: other.token, answer }))).toBe("wrong");
  expect(await outcome(gate.verify({ token: mine.token, answer }))).toBe("ok");
});

test("an instance of either algorithm solves and judges the other's state", async () => {
  const kinds = [work({ bits: 8 }), work(SMALL)];
  for (const [issuer, other] of [kinds, kinds.toReversed()]) {
    const { state } = issuer.create({ random: seededRandom(new Uint8Array(32)) });
    expect(await other.judge(state, await other.solve(state))).toBe(true);
    expect(await other.judge({ ...state, algorithm: "scrypt" }, await other.solve(state))).toBe(false);
  }
});

test("a true answer costs two Argon2id calls, and one without its own proof costs none", async () => {
  const state = fixedArgon2Work(8, 2);
  const answer = referenceArgon2Answer(state);
  expect(await judgeCounting(state, answer)).toEqual([true, 2]);
  const [nonces, proof] = answer.split(":");
  const changed = nonces.split(".").map((_, index, all) => `${all.with(index, "zz").join(".")}:${proof}`);
  const malformed = [`0${nonces}`, `${nonces}.0`, "0"].map((text) => referenceArgon2Answer(state, text));
  const unproven = [nonces, `${nonces}:`, `:${proof}`, `${nonces}:0.1.2.3`, `${answer}:`, answer.replace(/\.\w+$/, "")];
  for (const wrong of [...changed, ...malformed, ...unproven])
    expect(await judgeCounting(state, wrong)).toEqual([false, 0]);
  expect(await judgeCounting({ ...state, seed: "0".repeat(32) }, answer)).toEqual([false, 0]);
});

test("a true proof over hashes that are one bit short fails at the first call", async () => {
  const state = fixedArgon2Work(2, 3);
  const isShort = (index, nonce) =>
    referenceArgon2Solves({ ...state, bits: 2 }, index, nonce) && !referenceArgon2Solves(state, index, nonce);
  const nonces = [0, 1].map((index) => [...Array(99).keys()].find((nonce) => isShort(index, nonce)));
  expect(await judgeCounting(state, referenceArgon2Answer(state, encodeAnswer(nonces)))).toEqual([false, 1]);
});

test("strength is the expected cost in native SHA-256 hashes", () => {
  expect(work().strength).toBe(2 ** 23);
  // Two tries of a millisecond each, and the proof.
  expect(work({ algorithm: "argon2id", puzzles: 1, bits: 1, memory: 2048 }).strength).toBe(2 * 97_000 + 2 ** 22);
});

test("the example in the manual is right", () => {
  expect(referenceArgon2Answer(fixedArgon2Work(3, 4))).toBe("7.f.1:1wp.jzbvx.13yfsp.1nxmk9");
});

test.each([
  ["algorithm", { algorithm: "argon2" }],
  ["memory", { memory: 1024 }],
  ["memory", { algorithm: "argon2id", memory: 7 }],
  ["memory", { algorithm: "argon2id", memory: 16_385 }],
])("a wrong %s is refused: %j", (option, options) => {
  expect(() => work(options)).toThrow(`"${option}"`);
});

describe("a sender who solves only some puzzles", () => {
  /** The chance of passing with `solved` puzzles done, if each of the others is right with the chance `luck`. */
  function chance(puzzles, solved, luck, checks = Math.min(CHECKED_PUZZLES, puzzles)) {
    if (checks === 0) return 1;
    const share = solved / puzzles;
    const ifSolved = solved > 0 ? chance(puzzles - 1, solved - 1, luck, checks - 1) : 0;
    const ifGuessed = solved < puzzles ? luck * chance(puzzles - 1, solved, luck, checks - 1) : 0;
    return share * ifSolved + (1 - share) * ifGuessed;
  }

  /** The least cost of a pass with any puzzle left out, as a multiple of the honest cost. `proof` is in tries. */
  function bestCheat({ puzzles, bits }, proof) {
    const cost = (solved) => (solved * 2 ** bits + proof) / chance(puzzles, solved, 2 ** -bits);
    return Math.min(...Array.from({ length: puzzles }, (_, solved) => cost(solved))) / cost(puzzles);
  }

  const proofInTries = (memory) => (PROOF_PUZZLES * 2 ** proofBits(memory)) / ((97_000 / 2048) * memory);

  test.each([
    ["the first half", (index) => index < 4],
    ["the second half", (index) => index >= 4],
    ["all but the last", (index) => index < 7],
    ["one", (index) => index === 0],
  ])("passes as often as the formula says: %s", async (_, isSolved) => {
    const state = fixedArgon2Work(8, 2);
    const answer = referenceArgon2Answer(state, encodeAnswer(referenceArgon2Nonces(state, isSolved)));
    const random = seededRandom(new Uint8Array(32));
    let passes = 0;
    for (let round = 0; round < 1000; round++) passes += await judgeArgon2(state, answer, compileArgon2, random);
    expect(passes / 1000).toBeCloseTo(chance(8, [...Array(8).keys()].filter(isSolved).length, 0), 1);
  });

  test("cannot foresee which puzzles are checked", async () => {
    const state = fixedArgon2Work(4, 2);
    const answer = referenceArgon2Answer(state, encodeAnswer(referenceArgon2Nonces(state, (index) => index > 0)));
    const results = await Promise.all(Array.from({ length: 50 }, () => work().judge(state, answer)));
    expect(new Set(results)).toEqual(new Set([true, false]));
  });

  test("pays more for a pass at the defaults, even if SHA-256 is 40 times cheaper for them", () => {
    const proof = proofInTries(ARGON2_DEFAULTS.memory);
    expect(bestCheat(ARGON2_DEFAULTS, proof)).toBeCloseTo(1.016, 3);
    expect(bestCheat(ARGON2_DEFAULTS, proof / 40)).toBeGreaterThan(1);
  });

  test("has the chances that the manual gives", () => {
    expect([63, 32, 0].map((solved) => chance(64, solved, 2 ** -6).toPrecision(3))).toEqual([
      "0.969",
      "0.254",
      "0.000244",
    ]);
  });

  test("gains nothing at any setting with 2 bits or more, or with up to 64 puzzles", () => {
    const proof = Math.min(...Array.from({ length: 16_377 }, (_, above) => proofInTries(8 + above)));
    expect(proof).toBeCloseTo(43.2, 1);
    const gains = [];
    for (let bits = 1; bits <= 24; bits++)
      for (let puzzles = 1; puzzles <= 128; puzzles++)
        if (bestCheat({ puzzles, bits }, proof) < 1) gains.push({ puzzles, bits });
    expect(gains.filter(({ puzzles, bits }) => bits > 1 || puzzles <= 64)).toEqual([]);
  });
});
