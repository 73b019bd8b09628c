import { check, command, integerList, within } from "./arguments.ts";
import { type Device, maxColor, showPalette } from "./device.ts";
import { STANDARD_COLORS } from "./modes.ts";

/** The hardware colour, 0 to 63, of each of `size` palette indices. */
export interface Palette {
  size: number;
  colors: number[];
}

/** The drawing colour, the background and the palette. */
export function paletteMethods(device: Device) {
  const isCga = device.driver.name === "CGA";
  const setEntry = (index: number, color: number): void => {
    device.entries[index] = color;
    showPalette(device);
  };
  const setbkcolor = (color: number): void => {
    if (!check(device, within(color, 0, 15))) return;
    device.background = color;
    // CGA's background may be any of the 16 colours, though its palette is shorter.
    setEntry(0, isCga || color === 0 ? STANDARD_COLORS[color] : device.entries[color]);
  };
  return {
    /** Chooses the palette index for lines, outlines and text. */
    setcolor: command(device, (color: number) => {
      if (check(device, within(color, 0, maxColor(device)))) device.color = color;
    }),
    /** The drawing colour. */
    getcolor: (): number => device.color,
    /** Copies a colour into palette entry 0, which recolours the background at once. 0 is always black. */
    setbkcolor: command(device, setbkcolor),
    /** What `setbkcolor` was last given. */
    getbkcolor: (): number => device.background,
    /** The highest palette index. */
    getmaxcolor: (): number => maxColor(device),
    /** Gives a palette index a hardware colour, 0 to 63. CGA allows only index 0, with a colour from 0 to 15. */
    setpalette: command(device, (index: number, color: number) => {
      if (!check(device, within(index, 0, isCga ? 0 : maxColor(device)) && within(color, 0, 63))) return;
      if (isCga) setbkcolor(color);
      else setEntry(index, color);
    }),
    /** Sets the first `size` entries, skipping any that is -1. Not on CGA. */
    setallpalette(palette: Palette): void {
      const colors = integerList(device, palette?.colors, palette?.size);
      if (!colors) return;
      const fits = colors.length <= device.entries.length && colors.every((color) => within(color, -1, 63));
      if (!check(device, fits && !isCga)) return;
      for (const [index, color] of colors.entries()) if (color !== -1) setEntry(index, color);
    },
    /** Redefines a hardware colour, such as `EGA_YELLOW`, from the top six bits of each byte. Not on CGA. */
    setrgbpalette: command(device, (color: number, red: number, green: number, blue: number) => {
      if (!check(device, within(color, 0, 63) && !isCga)) return;
      const level = (value: number): number => (value & 0xfc) | ((value & 0xff) >> 6);
      device.rgb[color] = (level(red) << 16) | (level(green) << 8) | level(blue);
      showPalette(device);
    }),
    /** A copy of the palette. */
    getpalette: (): Palette => ({ size: device.entries.length, colors: [...device.entries] }),
    /** The palette that the mode starts with. */
    getdefaultpalette: (): Palette => ({ size: device.entries.length, colors: [...device.mode.colors] }),
    /** The number of palette entries. */
    getpalettesize: (): number => device.entries.length,
  };
}
