import { createRaster, type Raster } from "../raster.ts";
import { check, command, within } from "./arguments.ts";
import type { Device } from "./device.ts";

/** Video pages: a program draws on one while another is shown. They share the palette and all settings. */
export function pageMethods(device: Device) {
  /** A page takes memory only from its first use. Undefined, with the error code set, if the mode has no such page. */
  const pageAt = (number: number): Raster | undefined => {
    const { width, height, pageCount } = device.mode;
    if (!check(device, within(number, 0, pageCount - 1))) return undefined;
    const page = device.pages.get(number) ?? createRaster(width, height, device.raster.palette);
    device.pages.set(number, page);
    return page;
  };
  return {
    /** Chooses the page, counted from 0, that is drawn on, cleared and read. */
    setactivepage: command(device, (page: number) => {
      device.raster = pageAt(page) ?? device.raster;
    }),
    /** Chooses the page, counted from 0, that is shown and saved. */
    setvisualpage: command(device, (page: number) => {
      device.visualPage = pageAt(page) ?? device.visualPage;
    }),
  };
}
