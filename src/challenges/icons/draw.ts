import type { Random } from "../../core/random.ts";
import { mix } from "../../graphics/color.ts";
import { fillOutline, type Ink } from "../../graphics/fill.ts";
import type { Outline } from "../../graphics/outline.ts";
import { createRaster, type Raster } from "../../graphics/raster.ts";
import type { Row } from "./rows.ts";
import { applyPose, type Pose } from "./shapes.ts";

export type Theme = "light" | "dark";

/** Twice the size at which the widget shows the picture. */
const WIDTH = 550;
const ROW_HEIGHT = 88;
/** The widget's own background and text colours. */
const COLORS = { light: [0xffffff, 0x1b2028], dark: [0x1c2026, 0xeceff3] } as const;
const SHADES = 15;
/** How far a copy may lean from its quarter turn, in radians. */
const TILT = 0.22;

/** Draws the rows from top to bottom, each with icons of its own. A row's cells share the whole width equally. */
export function drawRows(rows: readonly Row[], theme: Theme, shapes: readonly Outline[], random: Random): Raster {
  const [background, color] = COLORS[theme];
  const ranks = Array.from({ length: SHADES + 1 }, (_, shade) => shade);
  const ink: Ink = { first: 1, shades: SHADES, ranks };
  const palette = ranks.map((shade) => mix(background, color, shade / SHADES));
  const raster = createRaster(WIDTH, ROW_HEIGHT * rows.length, palette);
  const unused = random.shuffle(shapes);
  rows.forEach((row, line) => {
    const chosen = unused.splice(0, Math.max(...row) + 1);
    row.forEach((icon, cell) => {
      const room = Math.min(WIDTH / row.length, ROW_HEIGHT);
      const pose = randomPose(((cell + 0.5) * WIDTH) / row.length, (line + 0.5) * ROW_HEIGHT, room, random);
      fillOutline(raster, applyPose(chosen[icon], pose), ink);
    });
  });
  return raster;
}

/** The ranges keep any icon inside a square whose side is `room`. */
function randomPose(x: number, y: number, room: number, random: Random): Pose {
  return {
    x: x + random.float(-3, 3),
    y: y + random.float(-3, 3),
    size: room * random.float(0.62, 0.7),
    angle: (random.int(0, 3) * Math.PI) / 2 + random.float(-TILT, TILT),
    flipped: random.int(0, 1) === 1,
  };
}
