import { sameAnswer } from "../core/answers.ts";
import type { Challenge } from "../core/challenge.ts";
import { type OptionChecker, optionChecker } from "../core/options.ts";
import type { Random } from "../core/random.ts";
import { SERVER } from "../locales/en.ts";
import { audio } from "./audio/index.ts";
import type { TextLine } from "./picture/layout.ts";
import { createOptionMerger, type PictureState, packState, type Setup, unpackState } from "./picture/overrides.ts";
import type { Picture, PictureOptions, Variants } from "./picture/picture.ts";

/** The least and the greatest value, both included: whole numbers from 0 to 9,999. */
type NumberRange = readonly [min: number, max: number];

/** The numbers on each side of an operator. A side that is left out keeps its default. */
interface Operands {
  left?: NumberRange;
  right?: NumberRange;
}

/** Options of {@link math}. `false` turns an operator off. */
export interface MathOptions extends PictureOptions {
  /** Default: 1 to 50, plus 1 to 50. */
  add?: Operands | false;
  /** Default: 20 to 50, minus 1 to 20. The result is never negative, even if the ranges overlap. */
  subtract?: Operands | false;
  /** Default: 2 to 12, times 2 to 9. */
  multiply?: Operands | false;
  /** Sets of options for `gate.issue({ options: { variant } })`: the way to change font or format per challenge. */
  variants?: Variants<MathOptions>;
}

type Operator = "+" | "−" | "×";

/** What a math challenge seals into its token. */
type Sum = readonly [left: number, operator: Operator, right: number];

interface Operation extends Required<Operands> {
  option: "add" | "subtract" | "multiply";
  operator: Operator;
}

const OPERATIONS: readonly Operation[] = [
  { option: "add", operator: "+", left: [1, 50], right: [1, 50] },
  { option: "subtract", operator: "−", left: [20, 50], right: [1, 20] },
  { option: "multiply", operator: "×", left: [2, 12], right: [2, 9] },
];

/**
 * A small sum in a distorted picture. Throws a TypeError that names any impossible option.
 * `gate.issue({ options })` overrides options for one challenge, and there `text` is a sum such as `7+5`.
 *
 * @example
 * ```ts
 * import { createGate, math } from "postern";
 *
 * const gate = createGate({ challenge: math({ multiply: false }) });
 * ```
 */
export function math(options: MathOptions = {}): Challenge {
  const check = optionChecker("math");
  const keys = OPERATIONS.map(({ option }) => option);
  const merger = createOptionMerger(options, keys, check, resolveOperations);
  const { name = "math" } = options;
  const operations = resolveOperations(merger.setup(), check);
  const { presentation, strength } = merger.setup().picture;

  function overridden(given: Record<string, unknown>, random: Random): PictureState<Sum> {
    const overrides = merger.accept(given);
    const setup = merger.setup(overrides);
    if (given.text === undefined)
      return packState(randomSum(resolveOperations(setup, check), random), overrides, check);
    for (const key of keys) if (key in overrides) check.fail(key, 'does not apply beside "text"');
    return packState(parseSum(given.text, setup.picture, check), overrides, check);
  }

  return {
    name: check.name(name),
    alternatives: [audio()],
    presentation,
    strength: strength + sumStrength(operations),
    create: ({ random, options: given }) => ({
      state: given === undefined ? randomSum(operations, random) : overridden(given, random),
      prompt: SERVER.mathPrompt,
      show: { inputMode: "numeric" },
    }),
    image(state, { random }) {
      const { content, options } = unpackState(state);
      return merger.setup(options).picture.render(textLineOf(content), random);
    },
    judge: (state, answer) => sameAnswer(result(unpackState(state).content), answer),
    solve: (state) => String(result(unpackState(state).content)),
  } satisfies Challenge<PictureState<Sum>>;
}

/** Grows with the number of different sums. */
function sumStrength(operations: readonly Operation[]): number {
  const size = ([min, max]: NumberRange): number => max - min + 1;
  return Math.round(4 * Math.log2(operations.reduce((sums, { left, right }) => sums + size(left) * size(right), 0)));
}

function randomSum(operations: readonly Operation[], random: Random): Sum {
  const { operator, left, right } = random.pick(operations);
  const subtracts = operator === "−";
  const first = random.int(subtracts ? Math.max(left[0], right[0]) : left[0], left[1]);
  return [first, operator, random.int(right[0], subtracts ? Math.min(right[1], first) : right[1])];
}

function parseSum(text: unknown, picture: Picture, check: OptionChecker): Sum {
  const [, left, sign, right] =
    /^(\d{1,4}) ?([-+−*x×]) ?(\d{1,4})$/.exec(check.text("text", text)) ??
    check.fail("text", "must be a sum of two numbers up to 9999, such as 7+5, 9-2 or 3*4");
  const sum: Sum = [Number(left), sign === "+" ? "+" : "-−".includes(sign) ? "−" : "×", Number(right)];
  if (result(sum) < 0) check.fail("text", "must not have a negative result");
  picture.requireGlyphs("text", textLineOf(sum).text);
  picture.requireRoom("text", textLineOf(sum));
  return sum;
}

function resolveOperations({ options, picture }: Setup<MathOptions>, check: OptionChecker): Operation[] {
  const operations = OPERATIONS.flatMap((defaults) => resolveOperation(defaults, options[defaults.option], check));
  if (operations.length === 0) check.fail("add", 'cannot be false when "subtract" and "multiply" are false too');
  for (const { option, left, operator, right } of operations) {
    picture.requireGlyphs(option, `0123456789${operator}`);
    picture.requireRoom(option, textLineOf([left[1], operator, right[1]]));
  }
  return operations;
}

function resolveOperation(defaults: Operation, given: Operands | false | undefined, check: OptionChecker): Operation[] {
  if (given === false) return [];
  if (given === undefined) return [defaults];
  check.keys(given, ["left", "right"], defaults.option);
  const side = (key: keyof Operands): NumberRange => {
    const path = `${defaults.option}.${key}`;
    const { [key]: range = defaults[key] } = given;
    if (!Array.isArray(range) || range.length !== 2) check.fail(path, "must be [min, max]");
    const min = check.integer(`${path}[0]`, range[0], 0, 9999);
    return [min, check.integer(`${path}[1]`, range[1], min, 9999)];
  };
  const operation = { ...defaults, left: side("left"), right: side("right") };
  if (operation.operator === "−" && operation.left[1] < operation.right[0]) {
    check.fail("subtract", 'allows only negative results. Raise "left" or lower "right"');
  }
  return [operation];
}

function textLineOf([left, operator, right]: Sum): TextLine {
  return { text: `${left}${operator}${right}`, operatorAt: String(left).length };
}

function result([left, operator, right]: Sum): number {
  if (operator === "+") return left + right;
  return operator === "−" ? left - right : left * right;
}
