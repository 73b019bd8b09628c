import { grError, grNoInitGraph } from "./constants.ts";
import type { Device } from "./device.ts";

/** Up to here, the sums that drawing needs are still exact in a double. */
const MAX_MAGNITUDE = 1e15;

/** Gives back whether a call may go on, and sets the error code if not. */
export function check(device: Device, condition: boolean, code: number = grError): boolean {
  if (!condition) device.error = code;
  return condition;
}

export function within(value: number, min: number, max: number): boolean {
  return value >= min && value <= max;
}

/**
 * Converts arguments as C would: fractions are cut off and booleans are 0 or 1.
 * Sets the error code and gives undefined if graphics is off or a value is no usable number.
 */
export function integers(device: Device, values: readonly unknown[]): number[] | undefined {
  if (!check(device, device.status === "graphics", grNoInitGraph)) return undefined;
  const whole = values.map((value) =>
    // Adding zero turns -0 into 0.
    typeof value === "number" || typeof value === "boolean" ? Math.trunc(Number(value)) + 0 : Number.NaN,
  );
  return check(
    device,
    whole.every((value) => Math.abs(value) <= MAX_MAGNITUDE),
  )
    ? whole
    : undefined;
}

/** Like `integers`, for the first `count` items of an array that must have so many. */
export function integerList(device: Device, list: ArrayLike<number>, count: number): number[] | undefined {
  if (!check(device, within(count, 0, list?.length ?? -1))) return undefined;
  return integers(
    device,
    Array.from({ length: count }, (_, i) => list[i]),
  );
}

/** Wraps an action so that it runs only while graphics is on, with a whole number for each declared parameter. */
export function command<Args extends (number | boolean)[]>(
  device: Device,
  action: (...args: Args) => void,
): (...args: Args) => void {
  return (...args) => {
    const values = integers(
      device,
      Array.from({ length: action.length }, (_, i) => args[i]),
    );
    if (values) action(...(values as Args));
  };
}
