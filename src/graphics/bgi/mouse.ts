/** The pointer, in screen pixels. Viewports play no part. */
export interface MouseState {
  readonly x: number;
  readonly y: number;
  /** A mask: 1 left, 2 right, 4 middle. */
  readonly buttons: number;
}

/** The services of the DOS mouse driver (INT 33h). A number that is not finite throws a RangeError. */
export interface Mouse {
  /** Whether the pointer is being shown. */
  readonly visible: boolean;
  /** Service 0: centres and hides the pointer and lifts the limits. Gives the number of buttons. */
  reset(): number;
  /** Service 1: undoes one `hide`, or the hiding by `reset`. */
  show(): void;
  /** Service 2: two hides need two shows. The position is still tracked. */
  hide(): void;
  /** Service 3. */
  read(): MouseState;
  /** Service 4. A page cannot move the real pointer, so the position holds until that next moves. */
  setPosition(x: number, y: number): void;
  /** Service 7: keeps x within two values, both included, given in either order. */
  setHorizontalLimits(min: number, max: number): void;
  /** Service 8: likewise for y. */
  setVerticalLimits(min: number, max: number): void;
}

/** The program's `mouse`, with what the canvas needs to report events and draw the pointer. */
interface MouseDriver {
  readonly mouse: Mouse;
  /** Whether the program has called any service yet. */
  readonly inUse: boolean;
  readonly state: MouseState;
  report(state: MouseState): void;
}

const BUTTONS = 3;
const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

function whole(...values: number[]): number[] {
  if (!values.every(Number.isFinite)) throw new RangeError("Mouse coordinates must be finite numbers");
  return values.map(Math.trunc);
}

const range = (from: number, to: number): number[] => whole(from, to).sort((a, b) => a - b);

/** Makes a mouse in its reset state. The size is asked for each time, since a change of mode alters it. */
export function createMouse(size: () => { width: number; height: number }): MouseDriver {
  let [x, y, buttons, showCount] = [0, 0, 0, -1];
  let xLimits: number[];
  let yLimits: number[];
  let inUse = false;

  function clampedState(): MouseState {
    const { width, height } = size();
    x = clamp(clamp(x, xLimits[0], xLimits[1]), 0, width - 1);
    y = clamp(clamp(y, yLimits[0], yLimits[1]), 0, height - 1);
    return { x, y, buttons };
  }
  function reset(): void {
    const { width, height } = size();
    [x, y, showCount] = [width >> 1, height >> 1, -1];
    xLimits = yLimits = [0, Infinity];
  }
  function runService(change?: () => unknown): MouseState {
    inUse = true;
    change?.();
    return clampedState();
  }
  reset();

  return {
    get inUse() {
      return inUse;
    },
    get state() {
      return clampedState();
    },
    report(state) {
      ({ x, y, buttons } = state);
      clampedState();
    },
    mouse: {
      get visible() {
        return showCount === 0;
      },
      reset() {
        runService(reset);
        return BUTTONS;
      },
      show: () => void runService(() => (showCount = Math.min(showCount + 1, 0))),
      hide: () => void runService(() => showCount--),
      read: () => runService(),
      setPosition: (toX, toY) => void runService(() => ([x, y] = whole(toX, toY))),
      setHorizontalLimits: (min, max) => void runService(() => (xLimits = range(min, max))),
      setVerticalLimits: (min, max) => void runService(() => (yLimits = range(min, max))),
    },
  };
}
