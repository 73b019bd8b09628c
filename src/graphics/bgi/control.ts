import { fillRectangle } from "../primitives/rectangle.ts";
import { check, command, within } from "./arguments.ts";
import { CURRENT_DRIVER, grInvalidMode, grNoInitGraph, grOk } from "./constants.ts";
import { type Device, defaultSettings, modeState, showPalette } from "./device.ts";
import { grapherrormsg } from "./errors.ts";
import { detectgraph, findDriver } from "./modes.ts";
import { pageMethods } from "./pages.ts";

/** Modes, pages, errors and the viewport. */
export function controlMethods(device: Device) {
  const home = (): void => {
    device.x = 0;
    device.y = 0;
  };
  return {
    ...pageMethods(device),
    detectgraph,
    grapherrormsg,
    /** The latest error code. Reading it resets it to `grOk`. */
    graphresult(): number {
      const { error } = device;
      device.error = grOk;
      return error;
    },
    /** Ends drawing for good. The picture can still be saved. */
    closegraph(): void {
      device.status = "closed";
    },
    /** Lets a ported program keep this call. It has nothing to do: the garbage collector frees buffers. */
    _graphfreemem(_buffer: unknown, _size?: number): void {},
    /** Suspends drawing until `setgraphmode`. */
    restorecrtmode: command(device, () => {
      device.status = "text";
    }),
    /** Switches to a mode of the same driver, with a blank picture and default settings. */
    setgraphmode(mode: number): void {
      if (!check(device, device.status !== "closed", grNoInitGraph)) return;
      if (!check(device, Number.isInteger(mode) && mode in device.driver.modes, grInvalidMode)) return;
      Object.assign(device, modeState(device.driver, mode));
      device.status = "graphics";
    },
    /** Resets the viewport, position, palette, colours and styles, and keeps the pixels. */
    graphdefaults: command(device, () => {
      Object.assign(device, defaultSettings(device.mode));
      showPalette(device);
    }),
    /** The number of the current mode. */
    getgraphmode: (): number => device.modeNumber,
    /** The driver's highest mode. */
    getmaxmode: (): number => device.driver.modes.length - 1,
    /** A driver's lowest and highest mode; both -1 for an unknown driver. */
    getmoderange(driver: number): { lo: number; hi: number } {
      const found = driver === CURRENT_DRIVER ? device.driver : findDriver(driver);
      return found ? { lo: 0, hi: found.modes.length - 1 } : { lo: -1, hi: -1 };
    },
    /** Such as "640 x 480 VGA"; empty for an unknown mode. */
    getmodename: (mode: number): string => device.driver.modes[mode]?.name ?? "",
    /** "CGA", "EGAVGA" or "CUSTOM". */
    getdrivername: (): string => device.driver.name,
    /** The screen's last column, whatever the viewport. */
    getmaxx: (): number => device.mode.width - 1,
    /** The screen's last row, whatever the viewport. */
    getmaxy: (): number => device.mode.height - 1,
    /** Makes the vertical radius of circles, arcs and pie slices xasp / yasp of the horizontal one. */
    setaspectratio: command(device, (xasp: number, yasp: number) => {
      if (check(device, xasp > 0 && yasp > 0)) device.aspect = { xasp, yasp };
    }),
    /** The ratio by which circles are squashed. */
    getaspectratio: () => ({ ...device.aspect }),
    /** Moves the origin to a box on the screen, edges included, and clips to it if `clip` is set. */
    setviewport: command(device, (left: number, top: number, right: number, bottom: number, clip: number | boolean) => {
      const { width, height } = device.mode;
      if (!check(device, within(left, 0, right) && right < width && within(top, 0, bottom) && bottom < height)) return;
      device.viewport = { left, top, right, bottom, clip: clip ? 1 : 0 };
      home();
    }),
    /** The viewport, in screen coordinates. */
    getviewsettings: () => ({ ...device.viewport }),
    /** Clears the whole active page and moves to (0, 0). */
    cleardevice: command(device, () => {
      device.raster.pixels.fill(0);
      home();
    }),
    /** Clears the viewport and moves to (0, 0). */
    clearviewport: command(device, () => {
      const { raster, viewport } = device;
      fillRectangle(raster, viewport, 0, 0, raster.width, raster.height, { color: 0 });
      home();
    }),
  };
}
