/// <reference lib="dom" preserve="true" />
import type { Raster } from "../raster.ts";
import { toRgba } from "../rgba.ts";
import { createMouse, type Mouse, type MouseState } from "./mouse.ts";

/** A screen on show in a page. */
export interface CanvasView {
  readonly mouse: Mouse;
  /** Shows the latest drawing now, rather than at the next animation frame. */
  refresh(): void;
  /** Stops updating and listening. The canvas keeps the last picture. */
  detach(): void;
}

const POINTER_EVENTS = ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const;
const ARROW = "M.5 .5v15l4-3.5 2.5 5.5 2.5-1-2.5-5.5h4.5z";

/**
 * Shows a screen on a canvas and follows its pixels, palette and size from then on. Style the canvas's size as you
 * like. Once the program first uses the mouse, the driver's pointer replaces the browser's over the canvas.
 */
export function attachCanvas(screen: { readonly raster: Raster }, canvas: HTMLCanvasElement): CanvasView {
  const context = canvas?.getContext?.("2d");
  if (!context) throw new TypeError('attachCanvas(): "canvas" must be a canvas that can give a 2d context');
  const paint = createPainter(context);
  const driver = createMouse(() => screen.raster);
  const { cursor, touchAction } = canvas.style;
  const listening = new AbortController();
  const { signal } = listening;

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

/** Paints only when something has changed. The pointer goes on the canvas, never into the screen's pixels. */
function createPainter(context: CanvasRenderingContext2D): (raster: Raster, pointer?: MouseState) => void {
  const { canvas } = context;
  const arrow = new Path2D(ARROW);
  let shownPixels = new Uint8Array(0);
  let shownSettings = "";
  let image: ImageData | undefined;

  return (raster, pointer) => {
    const { width, height, pixels, palette } = raster;
    if (pixels.length === 0) return;
    const settings = String([width, height, pointer?.x, pointer?.y, palette]);
    if (settings === shownSettings && samePixels(pixels, shownPixels)) return;
    shownSettings = settings;
    shownPixels = pixels.slice();

    if (image?.width !== width || image.height !== height) {
      Object.assign(canvas, { width, height });
      image = context.createImageData(width, height);
    }
    toRgba(raster, image.data);
    context.putImageData(image, 0, 0);
    if (!pointer) return;
    context.save();
    context.translate(pointer.x, pointer.y);
    Object.assign(context, { fillStyle: "#fff", strokeStyle: "#000" });
    context.fill(arrow);
    context.stroke(arrow);
    context.restore();
  };
}

function samePixels(first: Uint8Array, second: Uint8Array): boolean {
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}
