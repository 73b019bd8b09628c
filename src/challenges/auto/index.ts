import type { Challenge } from "../../core/challenge.ts";
import type { Ladder } from "../../core/ladder.ts";
import { optionChecker } from "../../core/options.ts";
import { audio } from "../audio/index.ts";
import { image } from "../image.ts";
import { question } from "../question/index.ts";
import { work } from "../work.ts";
import { assess, doublings, type Heat, totalOf, withoutZeros } from "./heat.ts";
import { waiting } from "./wait.ts";

/** Options of {@link auto}. */
export interface AutoOptions {
  /** The lightest work is 32 × 2^minBits hashes. Default: 17. */
  minBits?: number;
  /** The heaviest. Default: 20, or `minBits` if that is more. */
  maxBits?: number;
  /** The top rung: the first is shown and the rest are alternatives. Default: `[image(), audio(), question()]`. */
  puzzles?: readonly Challenge[];
  /** Challenges that a client gets in ten minutes before it climbs. Default: 20. */
  rate?: number;
  /** Challenges that the whole gate issues in a minute before everybody climbs. Default: 600. */
  traffic?: number;
  /** A form that arrives within this many seconds of its challenge counts as quick. Default: 1. */
  minTime?: number;
  /** Seconds that the route without any test takes. Default: 20. */
  wait?: number;
  /** Passes by that route per client in ten minutes. Default: 5. */
  waitQuota?: number;
}

interface Note {
  heat: Heat;
  trap?: string;
  /** Set if this is the puzzle that the top rung shows. */
  top?: true;
}

/** The name of the field that must stay empty. It holds no word that autofill looks for. */
const TRAP = "captcha_x0";
/** Seconds for which a client's record is kept; then it has cooled down. */
const MEMORY = 600;
/** The rung at which a client's own rate and failures bring a puzzle. */
const PUZZLE_RUNG = 4;
/** Passes by that puzzle, as a multiple of `rate`. To a program that reads pictures it is cheaper than any work. */
const PUZZLE_QUOTA = 3;

/** Light work for everybody, more as suspicion grows, and at last a puzzle. The default policy. */
export function auto(options: AutoOptions = {}): Ladder {
  const check = optionChecker("auto");
  check.keys(options, ["minBits", "maxBits", "puzzles", "rate", "traffic", "minTime", "wait", "waitQuota"]);
  const minBits = check.integer("minBits", options.minBits ?? 17, 1, 24);
  const maxBits = check.integer("maxBits", options.maxBits ?? Math.max(20, minBits), minBits, 24);
  const rate = check.integer("rate", options.rate ?? 20, 1, 1e9);
  const traffic = check.integer("traffic", options.traffic ?? 600, 1, 1e9);
  const minTime = check.number("minTime", options.minTime ?? 1, 0, 600);
  const { puzzles = [image(), audio(), question()] } = options;
  if (!Array.isArray(puzzles) || puzzles.length === 0) check.fail("puzzles", "must list at least one challenge");
  const wait = check.number("wait", options.wait ?? 20, 1, 600);
  const top = [...puzzles, waiting(wait, check.integer("waitQuota", options.waitQuota ?? 5, 1, 1e9))];
  const rungs = Array.from({ length: maxBits - minBits + 1 }, (_, rung) => [work({ bits: minBits + rung }), ...top]);

  const ladder: Ladder<Note> = {
    challenges: rungs[0],

    async offer(tallies) {
      const [asked, busy, failures, traps, quick, solved] = await Promise.all([
        tallies.add("asked", MEMORY),
        tallies.addForSite("asked", 60),
        tallies.read("failures"),
        tallies.read("traps"),
        tallies.read("quick"),
        tallies.read("puzzles"),
      ]);
      const own = { rate: doublings(asked, rate), failures, trap: Math.min(traps, 1) };
      const heat = withoutZeros({ ...own, quick: doublings(quick + 1, 1), traffic: doublings(busy, traffic) });
      // Speed and other people's traffic only add work: alone, they never put a puzzle before a person.
      const isHot = own.trap > 0 || own.rate + own.failures >= PUZZLE_RUNG;
      const rung = Math.min(isHot ? Number.POSITIVE_INFINITY : totalOf(heat), rungs.length - 1);
      const challenges = isHot && solved < rate * PUZZLE_QUOTA ? top : rungs[rung];
      return {
        challenges,
        annotate(chosen) {
          // A puzzle has no trap, so that a browser which keeps filling it cannot shut its owner out.
          if (top.includes(chosen)) return { note: { heat, top: chosen === challenges[0] || undefined } };
          return { note: { heat, trap: TRAP }, show: { trap: TRAP } };
        },
      };
    },

    async review({ note, correct, isPass, age, final, fields }, tallies) {
      const trapped = Boolean(note.trap && fields(note.trap));
      const quick = correct && final && age < minTime;
      if (trapped) await tallies.add("traps", MEMORY);
      else if (!correct) await tallies.add("failures", MEMORY);
      else if (quick) await tallies.add("quick", MEMORY);
      const heat = { ...note.heat, ...(trapped && { trap: 1 }), ...(quick && { quick: (note.heat.quick ?? 0) + 1 }) };
      const overQuota = note.top && correct && !isPass && (await tallies.add("puzzles", MEMORY)) > rate * PUZZLE_QUOTA;
      return { ...assess(heat), refuse: trapped || overQuota === true };
    },
  };
  return ladder;
}
