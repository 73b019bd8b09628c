import type { Random } from "../../core/random.ts";
import type { Box } from "../../graphics/outline.ts";
import type { Raster } from "../../graphics/raster.ts";
import { drawDot, drawStroke } from "../../graphics/stroke.ts";
import type { Distortion } from "./difficulty.ts";
import type { Inks } from "./inks.ts";
import { wave } from "./wave.ts";

function plot(from: number, to: number, steps: number, heightAt: (x: number) => number): number[] {
  const path: number[] = [];
  for (let step = 0; step <= steps; step++) {
    const x = from + ((to - from) * step) / steps;
    path.push(x, heightAt(x));
  }
  return path;
}

/** A wave through the whole text, which joins the characters into one shape. `size` is pixels to the em. */
export function crossingCurve(text: Box, size: number, random: Random): number[] {
  const middle = (text.top + text.bottom) / 2;
  const swing = size * random.float(0.2, 0.3);
  const period = size * random.float(1.7, 2.6);
  const phase = random.float();
  const heightAt = (x: number): number => middle + swing * wave(x / period + phase);
  return plot(text.left - size * 0.3, text.right + size * 0.3, 32, heightAt);
}

/**
 * A wave that arches over or under an operator and cuts the numbers at a slant. It is level only beyond the height
 * of the digits, so no part of it looks like a minus.
 */
export function archingCurve(text: Box, operator: Box, size: number, random: Random): number[] {
  const centre = (operator.left + operator.right) / 2;
  const middle = (operator.top + operator.bottom) / 2;
  const swing = size * random.float(0.52, 0.58) * random.pick([-1, 1]);
  const before = Math.max(centre - text.left, size) * random.float(2.5, 2.9);
  const after = Math.max(text.right - centre, size) * random.float(2.5, 2.9);
  const heightAt = (x: number): number => middle + swing * wave((x - centre) / (x < centre ? before : after) + 0.25);
  return plot(text.left - size * 0.45, text.right + size * 0.45, 32, heightAt);
}

/** Scatters thin lines and dots over the whole picture. */
export function drawNoise(
  raster: Raster,
  { noiseLines, noiseDots }: Distortion,
  size: number,
  inksAt: (x: number, y: number) => Inks,
  random: Random,
): void {
  const { width, height } = raster;
  for (let line = 0; line < noiseLines; line++) {
    const length = width * random.float(0.35, 0.6);
    const from = random.float(-0.1 * width, 1.1 * width - length);
    // From one edge to the other, as a level line could be taken for part of a character.
    const fall = random.pick([-1, 1]) * height * random.float(0.8, 1.1);
    const phase = random.float();
    const heightAt = (x: number): number => {
      const progress = (x - from) / length;
      return height / 2 + fall * (progress - 0.5) + height * 0.12 * wave(progress * 0.8 + phase);
    };
    drawStroke(raster, plot(from, from + length, 8, heightAt), Math.max(1, size / 34), (x, y) => inksAt(x, y).noise);
  }
  for (let count = 0; count < noiseDots; count++) {
    const radius = Math.max(0.7, size * random.float(0.018, 0.04));
    const x = random.float(0, width);
    const y = random.float(0, height);
    drawDot(raster, x, y, radius, inksAt(x, y).noise);
  }
}

/** Restores the background in a box and for `padding` pixels around it. */
export function clearAround({ width, height, pixels }: Raster, box: Box, padding: number): void {
  const left = Math.max(0, Math.floor(box.left - padding));
  const right = Math.min(width, Math.ceil(box.right + padding));
  for (let y = Math.max(0, Math.floor(box.top - padding)); y < Math.min(height, box.bottom + padding); y++) {
    pixels.fill(0, y * width + left, y * width + right);
  }
}
