import { CGA, EGA, VGA, VGAHI } from "./constants.ts";

/** A size and a set of colours. */
export interface VideoMode {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  /** The default hardware colour of each palette index. */
  readonly colors: readonly number[];
  /** A pixel's width in ten-thousandths of its height. */
  readonly xasp: number;
  readonly pageCount: number;
}

export interface Driver {
  readonly name: string;
  readonly modes: readonly VideoMode[];
}

/** The most pixels on a side of a custom screen or a saved image. */
export const MAX_SIDE = 4096;

/** The hardware colours of BLACK to WHITE. */
export const STANDARD_COLORS: readonly number[] = [0, 1, 2, 3, 4, 5, 20, 7, 56, 57, 58, 59, 60, 61, 62, 63];

function mode(label: string, width: number, height: number, xasp: number, colors = STANDARD_COLORS): VideoMode {
  return { name: `${width} x ${height} ${label}`, width, height, colors, xasp, pageCount: 1 };
}

/** The driver with a BGI number, if it is one of ours. */
export function findDriver(driver: number): Driver | undefined {
  const ega = [
    { ...mode("EGA", 640, 200, 4500), pageCount: 4 },
    { ...mode("EGA", 640, 350, 7750), pageCount: 2 },
  ];
  if (driver === EGA) return { name: "EGAVGA", modes: ega };
  if (driver === VGA) return { name: "EGAVGA", modes: [...ega, mode("VGA", 640, 480, 10000)] };
  if (driver !== CGA) return undefined;
  const modes = [
    mode("CGA C0", 320, 200, 8333, [0, 58, 60, 62]),
    mode("CGA C1", 320, 200, 8333, [0, 59, 61, 63]),
    mode("CGA C2", 320, 200, 8333, [0, 2, 4, 20]),
    mode("CGA C3", 320, 200, 8333, [0, 3, 5, 7]),
    mode("CGA", 640, 200, 4167, [0, 63]),
  ];
  return { name: "CGA", modes };
}

/** A driver whose one mode has the given size, 16 colours, square pixels and two pages. */
export function customDriver(width: number, height: number): Driver {
  return { name: "CUSTOM", modes: [{ ...mode("CUSTOM", width, height, 10000), pageCount: 2 }] };
}

/** The best driver and its largest mode: always VGA and VGAHI. */
export function detectgraph(): { driver: number; mode: number } {
  return { driver: VGA, mode: VGAHI };
}

/** A hardware colour, 0 to 63, as 0xRRGGBB. Each channel has a strong bit and, three places up, a weak one. */
export function hardwareRgb(color: number): number {
  const level = (bit: number): number => ((color >> bit) & 1) * 0xaa + ((color >> (bit + 3)) & 1) * 0x55;
  return (level(2) << 16) | (level(1) << 8) | level(0);
}
