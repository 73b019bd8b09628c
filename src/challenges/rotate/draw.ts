import { createRaster, type Raster } from "../../graphics/raster.ts";

/** Degrees that the disc turns with each step of the slider. */
export const STEP = 5;
/** The disc's radius in pixels, out to the middle of its ring. */
export const RADIUS = 136;

/** The ring hides a band of the picture, so that the two sides of the cut share no pixels. */
const RING_WIDTH = 8;

/** The background with a disc at its centre turned anticlockwise by so many steps, inside a white ring. */
export function drawRotate(background: Raster, steps: number): Raster {
  const { width, height, palette, pixels: source } = background;
  const white = palette.length;
  // The last entry is the transparent one, which this puzzle has no use for.
  const picture = createRaster(width, height, [...palette, 0xffffff, 0xffffff]);
  const { pixels } = picture;
  pixels.set(source);

  const angle = (steps * STEP * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [centreX, centreY] = [width / 2, height / 2];
  const [inner, outer] = [RADIUS - RING_WIDTH / 2, RADIUS + RING_WIDTH / 2];
  for (let y = centreY - outer; y < centreY + outer; y++) {
    const dy = y + 0.5 - centreY;
    const reach = (radius: number): number => Math.round(Math.sqrt(Math.max(0, radius * radius - dy * dy)));
    const middle = y * width + centreX;
    pixels.fill(white, middle - reach(outer), middle + reach(outer));
    for (let half = reach(inner), x = -half; x < half; x++) {
      const fromX = (centreX + (x + 0.5) * cos - dy * sin) | 0;
      const fromY = (centreY + (x + 0.5) * sin + dy * cos) | 0;
      pixels[middle + x] = source[fromY * width + fromX];
    }
  }
  return picture;
}
