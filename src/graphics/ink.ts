/** A run of palette entries that leads from the background to one colour, for smooth edges. */
export interface Ink {
  /** The palette index of the faintest shade. */
  readonly first: number;
  /** The number of shades. The last is the full colour. */
  readonly shades: number;
  /** A rank for every palette index. A shade never replaces a higher one, so soft edges leave no pale seams. */
  readonly ranks: readonly number[];
}

const blends = new WeakMap<Ink, Uint8Array>();

/**
 * What a pixel becomes under an ink, at `(shade << 8) | pixel`. Shade 0 leaves it as it is, and the full shade is
 * repeated until the length is a power of two.
 * Edges are too irregular for a processor to predict, so a look-up is much faster than comparing ranks.
 */
export function blendOf(ink: Ink): Uint8Array {
  let blend = blends.get(ink);
  if (blend) return blend;
  const { first, shades, ranks } = ink;
  blend = new Uint8Array(256 << (32 - Math.clz32(shades)));
  for (let pixel = 0; pixel < 256; pixel++) {
    blend[pixel] = pixel;
    for (let shade = 1, index = first; shade <= shades; shade++, index++) {
      blend[(shade << 8) | pixel] = pixel < ranks.length && ranks[index] >= ranks[pixel] ? index : pixel;
    }
  }
  for (let at = (shades + 1) << 8; at < blend.length; at += 256) blend.copyWithin(at, at - 256, at);
  blends.set(ink, blend);
  return blend;
}
