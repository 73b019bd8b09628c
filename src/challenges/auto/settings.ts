import { type Address, parseRange } from "../../core/address.ts";
import type { Awaitable, Challenge } from "../../core/challenge.ts";
import { optionChecker } from "../../core/options.ts";
import { MAX_BITS, MIN_MEMORY } from "../../solver/puzzle.ts";
import { audio } from "../audio/index.ts";
import { image } from "../image.ts";
import { question } from "../question/index.ts";
import { ARGON2_DEFAULTS, work } from "../work.ts";
import type { AutoOptions } from "./options.ts";
import { waiting } from "./wait.ts";

/** Checked options, with the kinds that they describe. */
export interface AutoSettings extends Pick<AutoOptions, "traffic" | "asn"> {
  rate: number;
  minTime: number;
  /** The puzzles and the kind `wait`. */
  alternatives: readonly Challenge[];
  /** SHA-256 work, from the lightest to the heaviest. */
  sha256Work: readonly Challenge[];
  memoryHardWork: Challenge;
  isTrusted(address: Address): boolean;
  isCostly(address: Address): boolean;
  underAttack(): Awaitable<boolean>;
}

const KEYS = [
  ...["minBits", "maxBits", "puzzles", "rate", "traffic", "minTime", "wait", "waitQuota"],
  ...["trusted", "costly", "asn", "underAttack"],
];
const DEFAULT_MIN_BITS = 17;
const DEFAULT_MAX_BITS = 20;
/** 2.3 to 3.2 s of one core, by engine. That is under 1,600 passes an hour for a flood, and under 4 s for a visitor. */
const HARD_PUZZLES = 72;

/** Memory-hard work that costs 2^`shift` times the default. Below one bit, the memory shrinks instead. */
function memoryHardWork(shift: number): Challenge {
  const bits = ARGON2_DEFAULTS.bits + shift;
  const memory = Math.max(MIN_MEMORY, ARGON2_DEFAULTS.memory / 2 ** Math.max(0, 1 - bits));
  return work({ algorithm: "argon2id", puzzles: HARD_PUZZLES, bits: Math.max(1, bits), memory });
}

export function resolveAutoOptions(options: AutoOptions): AutoSettings {
  const check = optionChecker("auto");
  check.keys(options, KEYS);
  const minBits = check.integer("minBits", options.minBits ?? DEFAULT_MIN_BITS, 1, MAX_BITS);
  const maxBits = check.integer("maxBits", options.maxBits ?? Math.max(DEFAULT_MAX_BITS, minBits), minBits, MAX_BITS);
  const { puzzles = [image(), audio(), question()], traffic, underAttack = false } = options;
  if (!Array.isArray(puzzles) || puzzles.length === 0) check.fail("puzzles", "must list at least one challenge");
  const seconds = check.number("wait", options.wait ?? 20, 1, 600);
  const quota = check.integer("waitQuota", options.waitQuota ?? 5, 1, 1e9);
  if (typeof underAttack !== "function") check.boolean("underAttack", underAttack);

  function rangeTest(option: "trusted" | "costly"): (address: Address) => boolean {
    const given = options[option] ?? [];
    if (!Array.isArray(given)) check.fail(option, "must be a list of addresses or ranges");
    const ranges = given.map(
      (range) =>
        (typeof range === "string" && parseRange(range.trim())) ||
        check.fail(option, `has "${String(range).slice(0, 60)}", which is no address or range such as 192.0.2.0/24`),
    );
    return (address) => ranges.some((contains) => contains(address));
  }

  return {
    rate: check.integer("rate", options.rate ?? 20, 1, 1e9),
    traffic: traffic === undefined ? undefined : check.integer("traffic", traffic, 1, 1e9),
    minTime: check.number("minTime", options.minTime ?? 1, 0, 600),
    alternatives: [...puzzles, waiting({ seconds, quota })],
    sha256Work: Array.from({ length: maxBits - minBits + 1 }, (_, rung) => work({ bits: minBits + rung })),
    memoryHardWork: memoryHardWork(Math.min(minBits - DEFAULT_MIN_BITS, maxBits - DEFAULT_MAX_BITS)),
    isTrusted: rangeTest("trusted"),
    isCostly: rangeTest("costly"),
    asn: check.callback("asn", options.asn),
    underAttack: typeof underAttack === "function" ? underAttack : () => underAttack,
  };
}
