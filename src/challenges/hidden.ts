import type { Challenge } from "../core/challenge.ts";
import { optionChecker } from "../core/options.ts";
import type { Random } from "../core/random.ts";
import { SERVER } from "../locales/en.ts";

/** Options of {@link hidden}. Give an action its own `hidden()` for its own times. */
export interface HiddenOptions {
  /** The `kind` in replies and verdicts. Default: `hidden`. */
  name?: string;
  /** The least seconds between fetching the token and sending the form. Default: 0. */
  minTime?: number;
  /** The most seconds. Default: 1,200. */
  maxTime?: number;
}

/** The fields that a script must add to the form: `field` holding `value`, and `trap` left empty. */
interface HiddenFields {
  field: string;
  value: string;
  trap: string;
}

/** Digits only after the first letter, so that a name never holds a word that autofill looks for. */
const neutralName = (random: Random): string => `x${random.int(1e8, 1e9 - 1)}`;

/**
 * A check with no interaction at all. It stops only bots that run no script or fill in every field.
 *
 * @example
 * ```ts
 * import { createGate, hidden } from "postern";
 *
 * const gate = createGate({ challenge: hidden({ minTime: 3 }) });
 * ```
 */
export function hidden(options: HiddenOptions = {}): Challenge {
  const check = optionChecker("hidden");
  check.keys(options, ["name", "minTime", "maxTime"]);
  const maxTime = check.number("maxTime", options.maxTime ?? 1200, 1, 7 * 86_400);
  const minTime = check.number("minTime", options.minTime ?? 0, 0, 7 * 86_400);
  if (minTime >= maxTime) check.fail("minTime", 'must be less than "maxTime"');

  return {
    name: check.name(options.name ?? "hidden"),
    needsScript: true,
    presentation: { view: "hidden", height: 0, background: true, inForm: true },
    strength: minTime,
    wait: minTime,
    ttl: maxTime,
    create({ random }) {
      const state = { field: neutralName(random), value: neutralName(random), trap: neutralName(random) };
      return { state, prompt: SERVER.hiddenPrompt, show: { hidden: state } };
    },
    read({ field, trap }, fields) {
      const [value, trapValue] = [fields(field), fields(trap)];
      // The answer is the value followed by whatever is in the trap, of which one character is enough.
      return typeof value === "string" && typeof trapValue === "string" ? value + trapValue.slice(0, 1) : undefined;
    },
    judge: ({ value }, answer) => answer === value,
    solve: ({ value }) => value,
  } satisfies Challenge<HiddenFields>;
}
