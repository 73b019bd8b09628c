import { type Random, systemRandom } from "../../core/random.ts";
import { PROOF_SEPARATOR, proofFor } from "../../solver/argon2/proof.ts";
import { type Argon2, type Argon2Work, findArgon2Nonce, solvesArgon2 } from "../../solver/argon2/puzzle.ts";
import { readNonces, writeNonces } from "./nonces.ts";
import { answerSha256, judgeSha256 } from "./sha256.ts";

/**
 * How many puzzles of an answer are checked. With two, solving a share s of them passes about s² of the time, so
 * leaving any out raises the cost of a pass. docs/work.md has the exact figures.
 */
export const CHECKED_PUZZLES = 2;

async function loadArgon2(): Promise<Argon2> {
  const { compileArgon2 } = await import("../../solver/argon2/compile.ts");
  return (await compileArgon2()) ?? (await import("../../solver/argon2/plain.ts")).plainArgon2;
}

/**
 * Checks the proof, and only then a few puzzles. They are picked now, when the token is spent, so that the sender can
 * neither foresee the choice nor try again.
 */
export async function judgeArgon2(
  work: Argon2Work,
  answer: string,
  load: () => Promise<Argon2> = loadArgon2,
  random?: Random,
): Promise<boolean> {
  const [text, proof, ...more] = answer.split(PROOF_SEPARATOR);
  const nonces = readNonces(text, work.puzzles);
  if (!nonces || !proof || more.length > 0 || !judgeSha256(proofFor(work, text), proof)) return false;
  const argon2 = await load();
  const picked = (random ?? systemRandom()).shuffle([...nonces.keys()]).slice(0, CHECKED_PUZZLES);
  return picked.every((index) => solvesArgon2(argon2, work, index, nonces[index] >>> 0));
}

export async function answerArgon2(work: Argon2Work): Promise<string> {
  const argon2 = await loadArgon2();
  const nonces = writeNonces(work.puzzles, (index) => findArgon2Nonce(argon2, work, index));
  return nonces + PROOF_SEPARATOR + answerSha256(proofFor(work, nonces));
}
