import { isProduction } from "../core/environment.ts";
import { optionChecker } from "../core/options.ts";
import type { Engine } from "../gate/engine.ts";
import { type Gate, internalsOf } from "../http/gate.ts";

const HUMAN = { score: 0.9 };
const ROBOT = { score: 0.1, reason: "low-score" } as const;

function install(gate: Gate, fake: Engine["fake"]): () => void {
  if (isProduction()) throw new Error("postern/testing: verdicts cannot be faked in production");
  const { engine } = internalsOf(gate);
  const before = engine.fake;
  engine.fake = fake;
  return () => {
    engine.fake = before;
  };
}

/**
 * Makes every verification pass, with the kind `fake`. Returns the function that undoes it. Throws in production.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { fakeHuman } from "postern/testing";
 *
 * const undo = fakeHuman(createGate());
 * ```
 */
export function fakeHuman(gate: Gate): () => void {
  return install(gate, () => HUMAN);
}

/**
 * Makes every verification fail as `low-score`. Returns the function that undoes it. Throws in production.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { fakeRobot } from "postern/testing";
 *
 * const undo = fakeRobot(createGate());
 * ```
 */
export function fakeRobot(gate: Gate): () => void {
  return install(gate, () => ROBOT);
}

/**
 * Gives every verification this score, judged by the provider's threshold or else 0.5. Otherwise like `fakeHuman`.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { fakeScore } from "postern/testing";
 *
 * const undo = fakeScore(createGate(), 0.3);
 * ```
 */
export function fakeScore(gate: Gate, score: number): () => void {
  optionChecker("fakeScore").number("score", score, 0, 1);
  const { engine } = internalsOf(gate);
  return install(gate, (action) =>
    score < (engine.policy(action).provider?.threshold ?? 0.5) ? { score, reason: "low-score" } : { score },
  );
}

/**
 * Lets a form's `is_robot` field decide: `0` or `false` passes and any other value fails. A form without the field is
 * verified as usual, or with `checkbox` passes, since a box that is not ticked sends nothing. Otherwise like `fakeHuman`.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { enableRobotField } from "postern/testing";
 *
 * const undo = enableRobotField(createGate());
 * ```
 */
export function enableRobotField(gate: Gate, options: { checkbox?: boolean } = {}): () => void {
  const check = optionChecker("enableRobotField");
  check.keys(options, ["checkbox"]);
  const checkbox = check.boolean("checkbox", options.checkbox ?? false);
  return install(gate, (_action, fields) => {
    const value = fields("is_robot");
    if (checkbox && !value) return HUMAN;
    if (value === undefined) return undefined;
    return ["0", "false", 0, false].includes(value as string) ? HUMAN : ROBOT;
  });
}
