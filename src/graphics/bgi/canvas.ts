/// <reference lib="dom" preserve="true" />
import type { Raster } from "../raster.ts";
import { createKeyboard, type KeyboardDriver } from "./keyboard.ts";
import { createMouse, type Mouse, type MouseState } from "./mouse.ts";
import { createPainter } from "./painter.ts";

/** A screen that is shown on a canvas, with its mouse and keyboard. */
export interface CanvasView {
  readonly mouse: Mouse;
  /** Whether `getch` has a key ready. A loop that asks must await `delay`, or the page never sees a key. */
  kbhit(): boolean;
  /**
   * Waits for a key and gives its character code: 13 for Enter, 27 for Escape. An arrow, editing or function key gives
   * 0, and then its DOS scan code at the next call.
   */
  getch(): Promise<number>;
  /** Waits some milliseconds, while the page paints and takes input. Rejects a number that is not finite. */
  delay(milliseconds: number): Promise<void>;
  /** Shows the latest drawing now, rather than at the next animation frame. */
  refresh(): void;
  /** Stops updating and listening. The canvas keeps the last picture. `getch` and `delay` reject with an AbortError. */
  detach(): void;
}

const POINTER_EVENTS = ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const;
/** A longer timer would fire at once. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/**
 * Shows a screen on a canvas and follows its pixels, palette and size from then on. Style the canvas's size as you
 * like. Once the program first uses the mouse, the driver's pointer replaces the browser's over the canvas.
 *
 * @example
 * ```ts
 * import { attachCanvas, initgraph } from "postern/graphics";
 *
 * const screen = initgraph();
 * const { kbhit, getch, delay } = attachCanvas(screen, document.body.appendChild(document.createElement("canvas")));
 * for (let radius = 1; !kbhit(); radius++) {
 *   screen.circle(320, 240, radius);
 *   await delay(50);
 * }
 * screen.outtextxy(10, 10, `You pressed key ${await getch()}`);
 * ```
 */
export function attachCanvas(screen: { readonly raster: Raster }, canvas: HTMLCanvasElement): CanvasView {
  const context = canvas?.getContext?.("2d");
  if (!context) throw new TypeError('attachCanvas(): "canvas" must be a canvas that can give a 2d context');
  const paint = createPainter(context);
  const driver = createMouse(() => screen.raster);
  const { cursor, touchAction } = canvas.style;
  const listening = new AbortController();
  const { signal } = listening;
  const keyboard = createKeyboard(signal);
  listenForKeys(canvas, keyboard, signal);

  for (const type of POINTER_EVENTS) {
    const track = (event: PointerEvent): void => {
      if (!event.isPrimary) return;
      // A cancelled pointer has no position.
      if (type === "pointercancel") driver.report({ ...driver.state, buttons: 0 });
      else driver.report(locate(event, canvas, screen.raster));
      // Without capture, a button released outside the canvas would stay down.
      if (type === "pointerdown" && event.isTrusted) canvas.setPointerCapture(event.pointerId);
    };
    canvas.addEventListener(type, track, { signal });
  }
  canvas.addEventListener("contextmenu", (event) => driver.inUse && event.preventDefault(), { signal });

  function refresh(): void {
    if (signal.aborted) return;
    if (driver.inUse) Object.assign(canvas.style, { cursor: "none", touchAction: "none" });
    if (keyboard.inUse) makeFocusable(canvas, signal);
    paint(screen.raster, driver.mouse.visible ? driver.state : undefined);
  }
  let frame = 0;
  function follow(): void {
    frame = requestAnimationFrame(follow);
    refresh();
  }
  follow();

  return {
    mouse: driver.mouse,
    kbhit: keyboard.kbhit,
    getch: keyboard.getch,
    delay: (milliseconds) => delay(milliseconds, signal),
    refresh,
    detach() {
      if (signal.aborted) return;
      listening.abort();
      cancelAnimationFrame(frame);
      paint(screen.raster);
      Object.assign(canvas.style, { cursor, touchAction });
    },
  };
}

/** Takes the keys that are pressed while the canvas has the focus, or while nothing has. */
function listenForKeys(canvas: HTMLCanvasElement, keyboard: KeyboardDriver, signal: AbortSignal): void {
  const page = canvas.ownerDocument;
  const take = (event: KeyboardEvent): void => {
    if (event.isComposing || !keyboard.report(event)) return;
    // Tab and shortcuts keep their usual effect too, so that a keyboard user can always leave the canvas.
    if (keyboard.inUse && event.key !== "Tab" && !event.ctrlKey && !event.altKey) event.preventDefault();
  };
  canvas.addEventListener("keydown", take, { signal });
  page.addEventListener("keydown", (event) => event.target === page.body && take(event), { signal });
}

function makeFocusable(canvas: HTMLCanvasElement, signal: AbortSignal): void {
  if (canvas.hasAttribute("tabindex")) return;
  canvas.tabIndex = 0;
  signal.addEventListener("abort", () => canvas.removeAttribute("tabindex"));
}

function delay(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    if (!Number.isFinite(milliseconds)) throw new RangeError('delay(): "milliseconds" must be a finite number');
    signal.throwIfAborted();
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", finish);
      if (signal.aborted) reject(signal.reason);
      else resolve();
    };
    const timer = setTimeout(finish, Math.min(Math.max(milliseconds, 0), MAX_TIMEOUT));
    signal.addEventListener("abort", finish);
  });
}

/** An event's offset already allows for borders and transforms, which leaves padding and size. */
function locate(event: PointerEvent, canvas: HTMLCanvasElement, { width, height }: Raster): MouseState {
  const { paddingLeft, paddingRight, paddingTop, paddingBottom } = getComputedStyle(canvas);
  const [left, right, top, bottom] = [paddingLeft, paddingRight, paddingTop, paddingBottom].map(Number.parseFloat);
  return {
    x: Math.floor(((event.offsetX - left) * width) / (canvas.clientWidth - left - right)) || 0,
    y: Math.floor(((event.offsetY - top) * height) / (canvas.clientHeight - top - bottom)) || 0,
    buttons: event.buttons & 7,
  };
}
