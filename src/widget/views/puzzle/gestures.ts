/** A place in the picture, in the picture's own pixels, whatever the size or zoom at which it is shown. */
export interface Point {
  x: number;
  y: number;
}

/** What gestures on a puzzle's picture mean, in steps of its slider. */
export interface Gestures {
  /** The position that a tap asks for. */
  tap(point: Point): number;
  /** How far a drag moves it. */
  drag(from: Point, to: Point): number;
}

interface Position {
  get(): number;
  set(steps: number): void;
}

/** A pointer that has moved fewer CSS pixels than this is still tapping. */
const TAP_SLACK = 4;

/** Lets a mouse, pen or finger on `stage`, which shows `width` pixels of the picture, set the position. */
export function followPointer(stage: HTMLElement, width: number, gestures: Gestures, position: Position): void {
  let press: { down: PointerEvent; start: number; dragging: boolean } | undefined;
  const pointOf = ({ clientX, clientY }: PointerEvent): Point => {
    const box = stage.getBoundingClientRect();
    return { x: ((clientX - box.left) * width) / box.width, y: ((clientY - box.top) * width) / box.width };
  };

  stage.onpointerdown = (down) => {
    if (!down.isPrimary || down.button !== 0) return;
    stage.setPointerCapture(down.pointerId);
    press = { down, start: position.get(), dragging: false };
  };
  stage.onpointermove = (event) => {
    if (press?.down.pointerId !== event.pointerId) return;
    const { down, start } = press;
    press.dragging ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= TAP_SLACK;
    if (press.dragging) position.set(start + gestures.drag(pointOf(down), pointOf(event)));
  };
  stage.onpointerup = (event) => {
    if (press?.down.pointerId !== event.pointerId) return;
    if (!press.dragging) position.set(gestures.tap(pointOf(event)));
    press = undefined;
  };
  // The browser has taken the gesture over, to scroll or zoom.
  stage.onpointercancel = () => {
    if (press) position.set(press.start);
    press = undefined;
  };
}
