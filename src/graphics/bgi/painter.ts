/// <reference lib="dom" preserve="true" />
import type { Raster } from "../raster.ts";
import { toRgba } from "../rgba.ts";
import type { MouseState } from "./mouse.ts";

const ARROW = "M.5 .5v15l4-3.5 2.5 5.5 2.5-1-2.5-5.5h4.5z";

/** Paints only when something has changed. The pointer goes on the canvas, never into the screen's pixels. */
export function createPainter(context: CanvasRenderingContext2D): (raster: Raster, pointer?: MouseState) => void {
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
