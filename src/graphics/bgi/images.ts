import { narrow, wholeRaster } from "../primitives/clip.ts";
import { check, integers, within } from "./arguments.ts";
import { clipOf, type Device, maxColor, onScreen } from "./device.ts";
import { MAX_SIDE } from "./modes.ts";

const HEADER = 4;
const SPARE = 2;
const TOO_LARGE = 0xffff;

/** In the order COPY_PUT, XOR_PUT, OR_PUT, AND_PUT, NOT_PUT. */
const OPERATORS: readonly ((source: number, screen: number) => number)[] = [
  (source) => source,
  (source, screen) => source ^ screen,
  (source, screen) => source | screen,
  (source, screen) => source & screen,
  (source) => ~source,
];

/** Saving and restoring rectangles in Borland's format: a header, then each row's bit planes, highest first. */
export function imageMethods(device: Device) {
  const layoutOf = (width: number, height: number) => {
    const planes = 32 - Math.clz32(maxColor(device));
    const stride = Math.ceil(width / 8);
    const firstByte = (x: number, y: number): number => HEADER + y * planes * stride + (x >> 3);
    return { width, height, planes, stride, firstByte, size: HEADER + planes * stride * height + SPARE };
  };
  const areaOf = (corners: number[]) => {
    const checked = integers(device, corners);
    if (!checked) return undefined;
    const [x1, y1, x2, y2] = checked;
    const [left, top] = onScreen(device, Math.min(x1, x2), Math.min(y1, y2));
    return { left, top, ...layoutOf(Math.abs(x2 - x1) + 1, Math.abs(y2 - y1) + 1) };
  };

  return {
    /** The bytes that `getimage` needs, or 0xFFFF if they are that many or more. */
    imagesize(left: number, top: number, right: number, bottom: number): number {
      return Math.min(areaOf([left, top, right, bottom])?.size ?? TOO_LARGE, TOO_LARGE);
    },

    /** Copies a rectangle, edges included, into `buffer` or a new array, and returns it. Empty after an error. */
    getimage(left: number, top: number, right: number, bottom: number, buffer?: Uint8Array): Uint8Array {
      const area = areaOf([left, top, right, bottom]);
      if (!area) return new Uint8Array(0);
      const { width, height, planes, stride, size } = area;
      const fits = buffer === undefined || (buffer instanceof Uint8Array && buffer.length >= size);
      if (!check(device, fits && width <= MAX_SIDE && height <= MAX_SIDE)) return new Uint8Array(0);
      const image = buffer?.fill(0, 0, size) ?? new Uint8Array(size);
      image.set([width - 1, (width - 1) >> 8, height - 1, (height - 1) >> 8]);

      const { raster } = device;
      const box = narrow(wholeRaster(raster), { ...area, right: area.left + width - 1, bottom: area.top + height - 1 });
      for (let y = box.top; y <= box.bottom; y++) {
        for (let x = box.left; x <= box.right; x++) {
          const color = raster.pixels[y * raster.width + x];
          const bit = 7 - ((x - area.left) & 7);
          let at = area.firstByte(x - area.left, y - area.top);
          for (let plane = planes - 1; plane >= 0; plane--, at += stride) image[at] |= ((color >> plane) & 1) << bit;
        }
      }
      return image;
    },

    /** Combines a saved image with the screen by `COPY_PUT`, `XOR_PUT`, `OR_PUT`, `AND_PUT` or `NOT_PUT`. */
    putimage(left: number, top: number, image: Uint8Array, operator: number): void {
      const checked = integers(device, [left, top, operator]);
      if (!checked || !check(device, image instanceof Uint8Array && within(checked[2], 0, OPERATORS.length - 1)))
        return;
      const side = (at: number): number => (image[at] | (image[at + 1] << 8)) + 1;
      const { width, height, planes, stride, firstByte, size } = layoutOf(side(0), side(2));
      if (!check(device, image.length >= size - SPARE)) return;

      const { raster } = device;
      const combine = OPERATORS[checked[2]];
      const mask = maxColor(device);
      const [x0, y0] = onScreen(device, checked[0], checked[1]);
      const box = narrow(clipOf(device), { left: x0, top: y0, right: x0 + width - 1, bottom: y0 + height - 1 });
      for (let y = box.top; y <= box.bottom; y++) {
        for (let x = box.left; x <= box.right; x++) {
          const bit = 7 - ((x - x0) & 7);
          const first = firstByte(x - x0, y - y0);
          let color = 0;
          for (let plane = 0; plane < planes; plane++)
            color = (color << 1) | ((image[first + plane * stride] >> bit) & 1);
          const at = y * raster.width + x;
          raster.pixels[at] = combine(color, raster.pixels[at]) & mask;
        }
      }
    },
  };
}
