import type { Pen } from "../primitives/line.ts";
import type { Brush } from "../primitives/rectangle.ts";
import { check, command, integerList, integers, within } from "./arguments.ts";
import { AND_PUT, NORM_WIDTH, NOT_PUT, THICK_WIDTH, USER_FILL, USERBIT_LINE, XOR_PUT } from "./constants.ts";
import { type Device, maxColor } from "./device.ts";

const LINE_PATTERNS = [0xffff, 0xcccc, 0xfc78, 0xf8f8];

const FILL_PATTERNS = [
  [0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00],
  [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff],
  [0xff, 0xff, 0x00, 0x00, 0xff, 0xff, 0x00, 0x00],
  [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80],
  [0xe0, 0xc1, 0x83, 0x07, 0x0e, 0x1c, 0x38, 0x70],
  [0xf0, 0x78, 0x3c, 0x1e, 0x0f, 0x87, 0xc3, 0xe1],
  [0xa5, 0xd2, 0x69, 0xb4, 0x5a, 0x2d, 0x96, 0x4b],
  [0xff, 0x88, 0x88, 0x88, 0xff, 0x88, 0x88, 0x88],
  [0x81, 0x42, 0x24, 0x18, 0x18, 0x24, 0x42, 0x81],
  [0xcc, 0x33, 0xcc, 0x33, 0xcc, 0x33, 0xcc, 0x33],
  [0x80, 0x00, 0x08, 0x00, 0x80, 0x00, 0x08, 0x00],
  [0x88, 0x00, 0x22, 0x00, 0x88, 0x00, 0x22, 0x00],
];

/** The current colour and line style, without the write mode. */
export function penOf({ color, line }: Device): Pen {
  return { color, thickness: line.thickness, pattern: LINE_PATTERNS[line.linestyle] ?? line.upattern };
}

/** The current fill colour and pattern. */
export function brushOf({ fill, userPattern }: Device): Brush {
  return { color: fill.color, pattern: FILL_PATTERNS[fill.pattern] ?? userPattern };
}

/** Line styles, the write mode and fill patterns. */
export function styleMethods(device: Device) {
  return {
    /** Chooses a line style and a thickness of 1 or 3. `upattern` is for `USERBIT_LINE`, and starts at bit 0. */
    setlinestyle: command(device, (linestyle: number, upattern: number, thickness: number) => {
      const isWidth = thickness === NORM_WIDTH || thickness === THICK_WIDTH;
      if (!check(device, within(linestyle, 0, USERBIT_LINE) && isWidth)) return;
      device.line = { linestyle, upattern: upattern & 0xffff, thickness };
    }),
    /** What `setlinestyle` was last given. */
    getlinesettings: () => ({ ...device.line }),
    /** `COPY_PUT` or `XOR_PUT`, for `line`, `lineto`, `linerel`, `rectangle` and `drawpoly`. */
    setwritemode: command(device, (mode: number) => {
      // Borland's drivers look at the lowest bit only.
      if (check(device, within(mode, 0, NOT_PUT))) device.xor = mode === XOR_PUT || mode === AND_PUT;
    }),
    /** Chooses one of the 12 patterns and its colour. */
    setfillstyle: command(device, (pattern: number, color: number) => {
      if (check(device, within(pattern, 0, USER_FILL) && within(color, 0, maxColor(device)))) {
        device.fill = { pattern, color };
      }
    }),
    /** Fills with eight bytes of your own, top row first, bit 7 leftmost. */
    setfillpattern(pattern: ArrayLike<number>, color: number): void {
      const bytes = integerList(device, pattern, 8);
      const [index] = integers(device, [color]) ?? [];
      if (!bytes || !check(device, within(index, 0, maxColor(device)))) return;
      device.userPattern = bytes.map((byte) => byte & 0xff);
      device.fill = { pattern: USER_FILL, color: index };
    },
    /** The eight bytes of the user pattern. */
    getfillpattern: (): number[] => [...device.userPattern],
    /** The current pattern number and fill colour. */
    getfillsettings: () => ({ ...device.fill }),
  };
}
