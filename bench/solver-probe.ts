// The measurements of solver.ts that run alike in Node and in a browser.
import { ARGON2_DEFAULTS } from "../src/challenges/work.ts";
import { compileArgon2 } from "../src/solver/argon2/compile.ts";
import { findArgon2Nonce } from "../src/solver/argon2/puzzle.ts";
import { solveWork, type Work } from "../src/solver/index.ts";
import { findNonce } from "../src/solver/search.ts";

type CapSolver = (salt: string, target: string) => bigint;

const workFor = (round: number, puzzles = 32, bits = 18): Work => ({
  algorithm: "sha256",
  puzzles,
  bits,
  seed: round.toString(16).padStart(32, "0"),
});
const argon2WorkFor = (round: number): Required<Work> => ({
  ...workFor(round),
  algorithm: "argon2id",
  ...ARGON2_DEFAULTS,
});
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const summary = (times: number[]): string =>
  `median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms of ${times.length}`;

/** Millions of tries a second. `solve` gives how many tries it took. */
function rate(solve: (round: number) => number, duration = 250): number {
  const start = performance.now();
  let tries = 0;
  for (let round = 0; performance.now() - start < duration; round++) tries += solve(round);
  return tries / (performance.now() - start) / 1000;
}

async function time(work: Work, threads?: number): Promise<number> {
  const start = performance.now();
  await solveWork({ work }, { threads });
  return performance.now() - start;
}

/** Both solve 16-bit puzzles in short turns, with one block a try. */
export function againstCap(cap: CapSolver): string {
  const rounds = Array.from({ length: 9 }, () => [
    rate((round) => findNonce(workFor(round, 1, 16), 0) + 1),
    rate((round) => Number(cap(workFor(round).seed, "0000")) + 1),
  ]);
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])).toFixed(1));
  return `${ours} million/s, @cap.js/wasm ${theirs}: ${median(rounds.map(([a, b]) => a / b)).toFixed(2)}×`;
}

export function plainRate(): string {
  return `${rate((round) => findNonce(workFor(round, 1, 14), 0, null) + 1, 2000).toFixed(2)} million/s`;
}

export async function argon2Rate(): Promise<string> {
  const argon2 = await compileArgon2();
  if (!argon2) return "cannot run";
  const solve = (round: number): number => findArgon2Nonce(argon2, argon2WorkFor(round), 0) + 1;
  const perSecond = median(Array.from({ length: 9 }, () => rate(solve))) * 1e6;
  return `${perSecond.toFixed(0)} tries/s over ${ARGON2_DEFAULTS.memory} KiB`;
}

/** Whole solves at the defaults, with as many workers as a visitor gets, and their start included. */
export async function defaultSolves(algorithm: "sha256" | "argon2id"): Promise<string> {
  const times: number[] = [];
  for (let round = 0; round < 9; round++)
    times.push(await time((algorithm === "sha256" ? workFor : argon2WorkFor)(round)));
  return summary(times);
}

/** Whole solves, the workers' start included. */
export async function scaling(puzzles: number): Promise<string> {
  const rounds: number[][] = [];
  for (let round = 0; round < 5; round++)
    rounds.push([await time(workFor(round, puzzles), 1), await time(workFor(round, puzzles), 2)]);
  const [one, two] = [0, 1].map((side) => median(rounds.map((round) => round[side])).toFixed(0));
  return `${one} ms with one, ${two} ms with two: ${median(rounds.map(([a, b]) => a / b)).toFixed(2)}×`;
}

export async function series(count: number): Promise<string> {
  const times: number[] = [];
  for (let round = 0; round < count; round++) times.push(await time(workFor(round), 0));
  return summary(times);
}
