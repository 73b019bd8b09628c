/** Checks on a programmer's options. Each failure is a TypeError that names the function and the option. */
export interface OptionChecker {
  fail(option: string, problem: string): never;
  /** Refuses anything but a plain object whose keys are all in `known`. `path` names a nested object. */
  keys(options: unknown, known: readonly string[], path?: string): void;
  number(option: string, value: unknown, min: number, max: number): number;
  integer(option: string, value: unknown, min: number, max: number): number;
  boolean(option: string, value: unknown): boolean;
  text(option: string, value: unknown): string;
  /** Checks the `name` option of a kind of challenge. */
  name(value: unknown): string;
  oneOf<T extends string>(option: string, value: unknown, allowed: readonly T[]): T;
  /** Accepts a function or undefined. */
  callback<T>(option: string, value: T): T;
}

/** Makes the checks for one function, such as `image`. Values stay out of the messages: they may be secrets. */
export function optionChecker(owner: string): OptionChecker {
  const fail = (option: string, problem: string): never => {
    throw new TypeError(`${owner}(): "${option}" ${problem}`);
  };
  const inRange = (value: unknown, min: number, max: number): value is number =>
    typeof value === "number" && value >= min && value <= max;

  return {
    fail,
    keys(options, known, path) {
      if (!isRecord(options)) return fail(path ?? "options", "must be an object");
      for (const key of Object.keys(options)) {
        if (known.includes(key)) continue;
        fail(path ? `${path}.${key}` : key, `is not an option. Known options: ${known.join(", ")}`);
      }
    },
    number: (option, value, min, max) =>
      inRange(value, min, max) ? value : fail(option, `must be a number from ${min} to ${max}`),
    integer: (option, value, min, max) =>
      inRange(value, min, max) && Number.isInteger(value)
        ? value
        : fail(option, `must be a whole number from ${min} to ${max}`),
    boolean: (option, value) => (typeof value === "boolean" ? value : fail(option, "must be true or false")),
    text: (option, value) =>
      typeof value === "string" && value.trim() !== "" ? value : fail(option, "must be text that is not blank"),
    name: (value) => (isKindName(value) ? value : fail("name", "must be 1 to 40 letters, digits, - or _")),
    oneOf: (option, value, allowed) =>
      allowed.find((item) => item === value) ?? fail(option, `must be one of: ${allowed.join(", ")}`),
    callback: (option, value) =>
      value === undefined || typeof value === "function" ? value : fail(option, "must be a function"),
  };
}

export const isKindName = (value: unknown): value is string => typeof value === "string" && /^[\w-]{1,40}$/.test(value);

export const isActionName = (action: unknown): action is string =>
  typeof action === "string" && /^[\p{L}\p{N}_/.: -]{1,100}$/u.test(action);

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
