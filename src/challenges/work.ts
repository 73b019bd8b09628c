import { bytesToHex } from "@noble/hashes/utils.js";
import type { Awaitable, Challenge } from "../core/challenge.ts";
import { optionChecker } from "../core/options.ts";
import { SERVER } from "../locales/en.ts";
import { PROOF_PUZZLES, proofBits } from "../solver/argon2/proof.ts";
import type { Argon2Work } from "../solver/argon2/puzzle.ts";
import { MAX_BITS, MAX_MEMORY, MAX_PUZZLES, MIN_MEMORY, type Work } from "../solver/puzzle.ts";
import { answerArgon2, judgeArgon2 } from "./work/argon2.ts";
import { answerSha256, judgeSha256 } from "./work/sha256.ts";

/** Options of {@link work}. A pass costs `puzzles` × 2^`bits` tries on average. */
export interface WorkOptions {
  /** The `kind` in replies and verdicts. Default: `work`. */
  name?: string;
  /** The hash of one try. `argon2id` is memory-hard, and needs WebAssembly in the browser. Default: `sha256`. */
  algorithm?: "sha256" | "argon2id";
  /** How many puzzles, from 1 to 128. More of them make the time more even. Default: 32, or 64 for `argon2id`. */
  puzzles?: number;
  /** From 1 to 24. Each bit doubles the cost. Default: 18, or 6 for `argon2id`. */
  bits?: number;
  /** For `argon2id`: the KiB that each try passes over, from 8 to 16,384. Default: 1,024. */
  memory?: number;
}

export const SHA256_DEFAULTS = { puzzles: 32, bits: 18 } as const;
export const ARGON2_DEFAULTS = { puzzles: 64, bits: 6, memory: 1024 } as const;

/** In native code, one core makes 97,000 SHA-256 hashes in the millisecond that an Argon2id try over 2 MiB takes. */
const HASHES_PER_KIB = 97_000 / 2048;

/** The expected cost of a pass, in native SHA-256 hashes. */
function strengthOf({ puzzles, bits, memory }: Omit<Work, "seed">): number {
  const tries = puzzles * 2 ** bits;
  if (memory === undefined) return tries;
  return Math.round(tries * memory * HASHES_PER_KIB) + PROOF_PUZZLES * 2 ** proofBits(memory);
}

const isArgon2 = (state: Work): state is Argon2Work => state.algorithm === "argon2id";

/** Goes by the sealed state alone, so any instance can judge any other's tokens. */
function judge(state: Work, answer: string): Awaitable<boolean> {
  return isArgon2(state) ? judgeArgon2(state, answer) : state.algorithm === "sha256" && judgeSha256(state, answer);
}

/**
 * A proof of work: the visitor's browser spends processor time, and the visitor does nothing. It puts a price on each
 * pass, and does not tell people from programs. Throws a TypeError for an option that is unknown or out of range.
 *
 * @example
 * ```ts
 * import { createGate, work } from "postern";
 *
 * const gate = createGate({ challenge: work({ algorithm: "argon2id" }) });
 * ```
 */
export function work(options: WorkOptions = {}): Challenge {
  const check = optionChecker("work");
  check.keys(options, ["name", "algorithm", "puzzles", "bits", "memory"]);
  const algorithm = check.oneOf("algorithm", options.algorithm ?? "sha256", ["sha256", "argon2id"]);
  const memoryHard = algorithm === "argon2id";
  if (!memoryHard && options.memory !== undefined) check.fail("memory", 'needs algorithm: "argon2id"');
  const defaults = memoryHard ? ARGON2_DEFAULTS : SHA256_DEFAULTS;
  const puzzles = check.integer("puzzles", options.puzzles ?? defaults.puzzles, 1, MAX_PUZZLES);
  const bits = check.integer("bits", options.bits ?? defaults.bits, 1, MAX_BITS);
  const memory = memoryHard
    ? check.integer("memory", options.memory ?? ARGON2_DEFAULTS.memory, MIN_MEMORY, MAX_MEMORY)
    : undefined;

  return {
    name: check.name(options.name ?? "work"),
    needsScript: true,
    presentation: { view: "work", background: true },
    strength: strengthOf({ algorithm, puzzles, bits, memory }),
    create({ random }) {
      const state: Work = { algorithm, puzzles, bits, seed: bytesToHex(random.bytes(16)) };
      if (memory) state.memory = memory;
      return { state, prompt: SERVER.hiddenPrompt, show: { work: state } };
    },
    judge,
    solve: (state) => (isArgon2(state) ? answerArgon2(state) : answerSha256(state)),
  } satisfies Challenge<Work>;
}
