import { encodeGif } from "../gif.ts";
import { encodeJpeg } from "../jpeg.ts";
import { encodePng } from "../png.ts";
import type { Raster } from "../raster.ts";
import { areaMethods } from "./areas.ts";
import { DETECT, grInvalidDriver, grInvalidMode, grOk, VGA } from "./constants.ts";
import { controlMethods } from "./control.ts";
import { curveMethods } from "./curves.ts";
import { type Device, modeState } from "./device.ts";
import { imageMethods } from "./images.ts";
import { lineMethods } from "./lines.ts";
import { customDriver, type Driver, findDriver, MAX_SIDE } from "./modes.ts";
import { paletteMethods } from "./palette.ts";
import { styleMethods } from "./styles.ts";
import { writingMethods } from "./writing.ts";

/** A BGI screen. A call with bad arguments changes nothing and leaves a code for `graphresult`. */
export interface Screen
  extends ReturnType<typeof controlMethods>,
    ReturnType<typeof paletteMethods>,
    ReturnType<typeof styleMethods>,
    ReturnType<typeof lineMethods>,
    ReturnType<typeof areaMethods>,
    ReturnType<typeof curveMethods>,
    ReturnType<typeof imageMethods>,
    ReturnType<typeof writingMethods> {
  /** The live pixels and RGB palette of the visual page. `setgraphmode` and `setvisualpage` replace it. */
  readonly raster: Raster;
  /** The picture as a PNG file. */
  toPNG(): Uint8Array;
  /** The picture as a GIF file. */
  toGIF(): Uint8Array;
  /** The picture as a JPEG file, at a quality from 1 to 100; 85 by default. */
  toJPEG(quality?: number): Uint8Array;
}

/** The size of a custom screen: whole numbers from 1 to 4096. */
export interface ScreenSize {
  width: number;
  height: number;
}

/**
 * Opens a screen, by default VGA at 640×480. Without a mode, the driver's highest is used; `DETECT` ignores the mode.
 * An unknown driver or mode gives a closed screen whose `graphresult` says why.
 *
 * @example
 * ```ts
 * import { EGA, EGAHI, initgraph, YELLOW } from "postern/graphics";
 *
 * const screen = initgraph(EGA, EGAHI);
 * screen.setcolor(YELLOW);
 * screen.circle(320, 175, 100);
 * const png = screen.toPNG();
 * ```
 */
export function initgraph(driver?: number, mode?: number): Screen;
/**
 * Opens a 16-colour screen of any size up to 4096×4096, and throws a RangeError for others.
 *
 * @example
 * ```ts
 * import { initgraph } from "postern/graphics";
 *
 * const screen = initgraph({ width: 200, height: 70 });
 * screen.outtextxy(10, 30, "Hello");
 * const png = screen.toPNG();
 * ```
 */
export function initgraph(size: ScreenSize): Screen;
export function initgraph(driver: number | ScreenSize = DETECT, mode?: number): Screen {
  if (typeof driver === "object" && driver !== null) {
    return createScreen(customDriver(sideOf(driver, "width"), sideOf(driver, "height")), 0);
  }
  const found = findDriver(driver === DETECT ? VGA : driver);
  if (!found) return createScreen(customDriver(1, 1), 0, grInvalidDriver);
  const number = driver === DETECT || mode === undefined ? found.modes.length - 1 : mode;
  return Number.isInteger(number) && number in found.modes
    ? createScreen(found, number)
    : createScreen(customDriver(1, 1), 0, grInvalidMode);
}

function sideOf(size: ScreenSize, name: keyof ScreenSize): number {
  const side = size[name];
  if (Number.isInteger(side) && side >= 1 && side <= MAX_SIDE) return side;
  throw new RangeError(`initgraph(): "${name}" must be a whole number from 1 to ${MAX_SIDE}`);
}

function createScreen(driver: Driver, mode: number, error: number = grOk): Screen {
  const device: Device = {
    ...modeState(driver, mode),
    driver,
    error,
    status: error === grOk ? "graphics" : "closed",
    userFonts: new Map(),
  };
  return {
    ...controlMethods(device),
    ...paletteMethods(device),
    ...styleMethods(device),
    ...lineMethods(device),
    ...areaMethods(device),
    ...curveMethods(device),
    ...imageMethods(device),
    ...writingMethods(device),
    get raster() {
      return device.visualPage;
    },
    toPNG: () => encodePng(device.visualPage),
    toGIF: () => encodeGif(device.visualPage),
    toJPEG: (quality) => encodeJpeg(device.visualPage, quality),
  };
}
