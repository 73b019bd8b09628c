/** The squared distance between two colours, each as 0xRRGGBB. */
function distance(a: number, b: number): number {
  const red = (a >> 16) - (b >> 16);
  const green = ((a >> 8) & 255) - ((b >> 8) & 255);
  const blue = (a & 255) - (b & 255);
  return red * red + green * green + blue * blue;
}

/** The index of the entry that is most like a colour. */
export function nearestIndex(colors: readonly number[], color: number): number {
  let best = 0;
  let least = 1 << 20;
  for (let index = 0; index < colors.length; index++) {
    const apart = distance(colors[index], color);
    if (apart >= least) continue;
    best = index;
    least = apart;
  }
  return best;
}

/** A palette that grows as colours are asked for. */
export class Palette {
  readonly colors: number[] = [0xffffff];
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The fuller the palette, the less alike an entry may be and still stand in, so room is left for late colours. */
  indexOf(color: number): number {
    const { colors } = this;
    const nearest = nearestIndex(colors, color);
    const room = this.#limit - colors.length;
    const closeEnough = room === 0 || distance(colors[nearest], color) <= (this.#limit / room) ** 2 * 2;
    return closeEnough ? nearest : colors.push(color) - 1;
  }
}
