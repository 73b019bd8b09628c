import { expect, test } from "vitest";
import { optionChecker } from "../../core/options.ts";
import { seededRandom } from "../../core/random.ts";
import { boundsOf } from "../../graphics/outline.ts";
import { createRaster } from "../../graphics/raster.ts";
import { INKS } from "./inks.ts";
import { layOut } from "./layout.ts";
import type { StyleOptions } from "./options.ts";
import { paint } from "./paint.ts";
import { MARGIN, resolveStyle } from "./style.ts";

const check = optionChecker("test");
const key = new Uint8Array(32);

test.each<[string, StyleOptions]>([
  ["WWWWWW", {}],
  ["WMWMWMWMWMWMWM", {}],
  ["WW", { width: 40, height: 24 }],
  ["ÅgjÇ yÿ", { fontSize: 60 }],
])("%s is never clipped at the strongest distortion", (text, options) => {
  const style = resolveStyle({ ...options, difficulty: "hard" }, check);
  const random = seededRandom(key);
  for (let round = 0; round < 1000; round++) {
    const { left, top, right, bottom } = boundsOf(layOut({ text }, style, random).shapes.flat());
    expect(Math.min(left, top, style.width - right, style.height - bottom)).toBeGreaterThan(MARGIN - 1e-6);
  }
});

test.each(["7+1", "12×9", "50−20", "9999−1"])("neither curve nor noise touches the operator of %s", (text) => {
  const style = resolveStyle({ difficulty: "hard", noiseDots: 300, noiseColors: ["#000"] }, check);
  const operatorAt = text.search(/\D/);
  const raster = createRaster(style.width, style.height, []);
  const random = seededRandom(key);
  for (let round = 0; round < 200; round++) {
    const seed = random.bytes(32);
    paint(raster, { text, operatorAt }, style, seededRandom(seed));
    const box = boundsOf(layOut({ text, operatorAt }, style, seededRandom(seed)).shapes[operatorAt]);
    const inside = raster.pixels.filter((_, i) => {
      const x = i % style.width;
      const y = (i - x) / style.width;
      return x >= box.left && x < box.right && y >= box.top && y < box.bottom;
    });
    expect(Math.max(...inside)).toBeGreaterThan(0);
    expect(Math.max(...inside)).toBeLessThan(INKS[3].curve.first);
  }
});
