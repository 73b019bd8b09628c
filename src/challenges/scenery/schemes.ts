import type { Random } from "../../core/random.ts";
import { mix } from "../../graphics/color.ts";

type Three = readonly [number, number, number];

/** The colours of one time of day or year. */
export interface ColorScheme {
  /** From the top down to the horizon. */
  sky: Three;
  /** From far to near. */
  land: Three;
  /** Of the sun or moon, and what they light. */
  light: number;
  night?: boolean;
}

const SCHEMES: readonly ColorScheme[] = [
  { sky: [0x3a8ae0, 0x8ccaf2, 0xe4f5f5], land: [0x86aede, 0x4a9c7c, 0x17493f], light: 0xfffbe4 },
  { sky: [0x48aee4, 0xa0def0, 0xfdf6d8], land: [0x94c8bc, 0x74b858, 0x24663a], light: 0xfffbe0 },
  { sky: [0x48388e, 0xe4688a, 0xffcc7a], land: [0xdc7c8c, 0x84407e, 0x2c1a48], light: 0xfff0c0 },
  { sky: [0x7296dc, 0xf0b6c8, 0xffe8c4], land: [0xb49cd0, 0x666eb4, 0x263264], light: 0xfff6e4 },
  { sky: [0xe8724a, 0xfab05a, 0xffeaac], land: [0xec9c5c, 0xbc523c, 0x4c1c30], light: 0xfffadc },
  { sky: [0x1c7890, 0x6cc6ba, 0xfaeec0], land: [0x84c0ac, 0x308680, 0x0f3a48], light: 0xfffae0 },
  { sky: [0x5498cc, 0xb0d4e0, 0xfde6bc], land: [0xc0a8ac, 0xe08c38, 0x702c24], light: 0xfff8e0 },
  { sky: [0x6490d0, 0xb4d0ee, 0xfceeec], land: [0xa8bce4, 0x7094c8, 0x24426c], light: 0xffffff },
  { sky: [0x121c50, 0x2c468c, 0x7c9cd0], land: [0x5470b0, 0x2e4484, 0x121c44], light: 0xf4f4dc, night: true },
  { sky: [0x281c60, 0x7c4aac, 0xfca8a0], land: [0xa468b4, 0x583a94, 0x1e1646], light: 0xffecd8, night: true },
];

/** One of the schemes, shifted a little so that no two pictures share their colours. */
export function randomScheme(random: Random): ColorScheme {
  const scheme = random.pick(SCHEMES);
  const cast = random.int(0, 0xffffff);
  const shift = ([a, b, c]: Three): Three => [mix(a, cast, 0.07), mix(b, cast, 0.07), mix(c, cast, 0.04)];
  return { ...scheme, sky: shift(scheme.sky), land: shift(scheme.land) };
}

/** The colour of land at a `nearness` from 0, the horizon, to 1. */
export function landColor({ land: [far, middle, near] }: ColorScheme, nearness: number): number {
  return nearness < 0.5 ? mix(far, middle, nearness * 2) : mix(middle, near, nearness * 2 - 1);
}

/** A colour as it looks in this light. */
export const inLight = ({ night, sky }: ColorScheme, color: number): number => mix(color, sky[1], night ? 0.35 : 0.12);
