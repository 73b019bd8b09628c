import type { Random } from "../../core/random.ts";
import { mix } from "../../graphics/color.ts";
import type { Raster } from "../../graphics/raster.ts";
import { drawBoat, drawHouse, drawLighthouse, drawTowers } from "./buildings.ts";
import { Canvas } from "./canvas.ts";
import { anywhere, type Drawing, nearMiddle, several } from "./drawing.ts";
import { drawCactus, drawPine, drawPines, drawTree } from "./plants.ts";
import { landColor, randomScheme } from "./schemes.ts";
import { drawBalloon, drawSky } from "./sky.ts";
import { craggy, drawLand, drawMesa, drawPeak, drawWater, rolling } from "./terrain.ts";

/** A peak near the middle between two lower ones, with their shadows away from the sun. */
function drawRange(drawing: Drawing, base: number, sun: number): void {
  const { random } = drawing;
  const middle = nearMiddle(drawing);
  const shadow = sun < middle ? 1 : -1;
  for (const side of [-1, 1])
    drawPeak(drawing, middle + side * random.int(110, 210), random.int(85, 125), base, shadow, 0.05);
  drawPeak(drawing, middle, random.int(48, 80), base, shadow, 0.2);
}

function mountainLake(drawing: Drawing): void {
  const { random } = drawing;
  const shore = random.int(215, 240);
  const sun = drawSky(drawing, shore);
  drawRange(drawing, shore, sun);
  const bank = rolling(drawing, shore - 12, 9);
  drawLand(drawing, bank, shore, 0.7);
  drawPines(drawing, bank, 30, 0.7);
  drawWater(drawing, shore, sun);
  drawBoat(drawing, nearMiddle(drawing), shore + random.int(30, 48), random.int(42, 56));
}

function forest(drawing: Drawing): void {
  const { canvas, scheme, random } = drawing;
  const sun = drawSky(drawing, 210);
  if (random.int(0, 1)) drawRange(drawing, 240, sun);
  else for (const far of [0, 1]) drawLand(drawing, craggy(drawing, 135 + 35 * far, 30), 240, 0.18 * far);
  for (const [level, size, nearness] of [
    [212, 22, 0.45],
    [255, 42, 0.7],
  ]) {
    const crest = rolling(drawing, level, 15);
    drawLand(drawing, crest, level + 65, nearness);
    drawPines(drawing, crest, size, nearness);
  }
  const ground = rolling(drawing, 298, 12);
  drawLand(drawing, ground, canvas.height, 1);
  const plant = (x: number): void =>
    drawPine(drawing, x, ground[x] + 4, random.int(75, 135), canvas.solid(scheme.land[2]));
  plant(nearMiddle(drawing));
  several(drawing, 3, 5, () => plant(anywhere(drawing)));
}

function farmland(drawing: Drawing): void {
  const { canvas, random } = drawing;
  drawSky(drawing, 190);
  drawLand(drawing, craggy(drawing, 165, 18), 225, 0);
  drawBalloon(drawing, nearMiddle(drawing), random.int(40, 70), random.int(20, 27));
  if (random.int(0, 1)) drawBalloon(drawing, random.pick([70, 490]) + random.int(-40, 40), random.int(30, 90), 12);
  for (const [row, level] of [200, 240, 288].entries()) {
    const crest = rolling(drawing, level, 16);
    const nearness = 0.3 + row * 0.2;
    drawLand(drawing, crest, level + 68, nearness);
    const middle = row === 1 ? nearMiddle(drawing) : undefined;
    several(drawing, 3, 6, () => {
      const x = anywhere(drawing);
      const hidesHouse = row === 2 && Math.abs(x - canvas.width / 2) < 100;
      if (!hidesHouse) drawTree(drawing, x, crest[x] + 4, (26 + row * 24) * random.float(0.8, 1.15), nearness + 0.22);
    });
    if (middle) drawHouse(drawing, middle, crest[middle] + 6, random.int(36, 46));
  }
}

function desert(drawing: Drawing): void {
  const { canvas, scheme, random } = drawing;
  drawSky(drawing, 215);
  several(drawing, 2, 3, () => drawMesa(drawing, anywhere(drawing), random.int(140, 170), 235, 0));
  several(drawing, 1, 2, () => drawMesa(drawing, anywhere(drawing), random.int(90, 130), 240, 0.35));
  for (const [row, level] of [222, 252, 288].entries()) {
    const dune = rolling(drawing, level, 6 + row * 5);
    const sand = mix(
      landColor(scheme, 0.1 + row * 0.3),
      [0xfcd48c, 0xf0a858, 0xd07840][row],
      scheme.night ? 0.22 : 0.75,
    );
    canvas.under(dune, level + 62, canvas.gradient(sand, mix(sand, scheme.land[2], 0.16), level - 12, level + 44, 6));
    const plant = (x: number, height: number): void => drawCactus(drawing, x, dune[x] + 6, height);
    several(drawing, 1, 2, () => plant(anywhere(drawing), (20 + row * 22) * random.float(0.85, 1.15)));
    if (row === 1) plant(nearMiddle(drawing), random.int(85, 115));
  }
}

function coast(drawing: Drawing): void {
  const { canvas, scheme, random } = drawing;
  const horizon = random.int(205, 230);
  const sun = drawSky(drawing, horizon);
  drawLand(drawing, craggy(drawing, horizon - 18, 28), horizon, 0.05);
  const x = nearMiddle(drawing);
  const island = (middle: number, height: number, half: number, nearness: number): void => {
    const paint = canvas.solid(landColor(scheme, nearness));
    canvas.symmetric(middle, horizon - height, height, (t) => half * (0.25 + 0.45 * t ** 0.5 + 0.3 * t ** 3), paint);
  };
  const side = random.pick([-1, 1]);
  island(x - side * random.int(40, 80), 20, random.int(90, 130), 0.5);
  drawHouse(drawing, x + side * 32, horizon - 32, 26);
  drawLighthouse(drawing, x, horizon - 30, random.int(85, 108));
  island(x + side * 12, 32, random.int(100, 130), 0.8);
  drawWater(drawing, horizon, sun);
  for (const way of [-1, 1]) {
    const near = random.float();
    drawBoat(drawing, x + way * random.int(90, 200), horizon + 16 + near * 55, 34 + near * 34);
  }
}

function city(drawing: Drawing): void {
  const { canvas, scheme, random } = drawing;
  const quay = random.int(232, 252);
  const sun = drawSky(drawing, quay);
  drawTowers(drawing, quay, 190, 0);
  drawTowers(drawing, quay, 150, 0.3);
  drawTowers(drawing, quay, 110, 0.7);
  canvas.box(0, quay - 6, canvas.width, 6, canvas.solid(scheme.land[2]));
  drawWater(drawing, quay, sun);
  drawBoat(drawing, anywhere(drawing), quay + random.int(30, 52), random.int(38, 50));
}

const LANDSCAPES = [mountainLake, forest, farmland, desert, coast, city];

/** The size that the landscapes are composed for, in pixels. */
export const WIDTH = 560;
export const HEIGHT = 320;

/** A new landscape of at most `maxColors` colours, with sky above and something upright near the middle. */
export function drawLandscape(random: Random, maxColors: number): Raster {
  const canvas = new Canvas(WIDTH, HEIGHT, maxColors);
  random.pick(LANDSCAPES)({ canvas, scheme: randomScheme(random), random });
  return canvas.raster;
}
