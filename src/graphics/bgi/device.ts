import { type Clip, wholeRaster } from "../primitives/clip.ts";
import { createRaster, type Raster } from "../raster.ts";
import * as bgi from "./constants.ts";
import type { NamedFont } from "./fonts/chr.ts";
import { type Driver, hardwareRgb, type VideoMode } from "./modes.ts";
import type { TextStyle } from "./text.ts";

/** Everything that `graphdefaults` resets. */
interface Settings {
  viewport: Clip & { clip: number };
  /** The current position, relative to the viewport. */
  x: number;
  y: number;
  color: number;
  background: number;
  /** The hardware colour of each palette index. */
  entries: number[];
  /** The RGB value of each hardware colour. */
  rgb: number[];
  line: { linestyle: number; upattern: number; thickness: number };
  xor: boolean;
  fill: { pattern: number; color: number };
  userPattern: number[];
  text: TextStyle;
}

/** Everything that `setgraphmode` resets. */
interface ModeState extends Settings {
  modeNumber: number;
  mode: VideoMode;
  /** The active page, which is drawn on. */
  raster: Raster;
  /** The page that is shown. */
  visualPage: Raster;
  /** The pages used so far, by number. */
  pages: Map<number, Raster>;
  aspect: { xasp: number; yasp: number };
  arc: { x: number; y: number; xstart: number; ystart: number; xend: number; yend: number };
}

/** The state behind one screen. */
export interface Device extends ModeState {
  readonly driver: Driver;
  status: "graphics" | "text" | "closed";
  error: number;
  /** Fonts from .CHR files, by number. */
  readonly userFonts: Map<number, NamedFont>;
}

export function defaultSettings({ width, height, colors }: VideoMode): Settings {
  return {
    viewport: { left: 0, top: 0, right: width - 1, bottom: height - 1, clip: 1 },
    x: 0,
    y: 0,
    color: colors.length - 1,
    background: 0,
    entries: [...colors],
    rgb: Array.from({ length: 64 }, (_, color) => hardwareRgb(color)),
    line: { linestyle: bgi.SOLID_LINE, upattern: 0, thickness: bgi.NORM_WIDTH },
    xor: false,
    fill: { pattern: bgi.SOLID_FILL, color: colors.length - 1 },
    userPattern: new Array(8).fill(0xff),
    text: { font: bgi.DEFAULT_FONT, direction: bgi.HORIZ_DIR, charsize: 1, horiz: bgi.LEFT_TEXT, vert: bgi.TOP_TEXT },
  };
}

/** A blank screen in one of a driver's modes. */
export function modeState(driver: Driver, modeNumber: number): ModeState {
  const mode = driver.modes[modeNumber];
  const raster = createRaster(mode.width, mode.height, mode.colors.map(hardwareRgb));
  return {
    ...defaultSettings(mode),
    modeNumber,
    mode,
    raster,
    visualPage: raster,
    pages: new Map([[0, raster]]),
    aspect: { xasp: mode.xasp, yasp: 10000 },
    arc: { x: 0, y: 0, xstart: 0, ystart: 0, xend: 0, yend: 0 },
  };
}

/** Updates the RGB palette of every page, after a change of entries or RGB values. */
export function showPalette(device: Device): void {
  const palette = device.entries.map((color) => device.rgb[color]);
  for (const page of device.pages.values()) page.palette = palette;
}

/** Where drawing is allowed, in screen coordinates. */
export function clipOf({ viewport, raster }: Device): Clip {
  return viewport.clip ? viewport : wholeRaster(raster);
}

/** Moves a point from viewport to screen coordinates. */
export function onScreen({ viewport }: Device, x: number, y: number): [x: number, y: number] {
  return [x + viewport.left, y + viewport.top];
}

export function maxColor(device: Device): number {
  return device.mode.colors.length - 1;
}
