/** An indexed-colour picture. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** One palette index per pixel, row by row from the top left. */
  readonly pixels: Uint8Array;
  /** From 1 to 256 colours, each as 0xRRGGBB. */
  palette: readonly number[];
}

/** A picture filled with the palette's first colour. */
export function createRaster(width: number, height: number, palette: readonly number[]): Raster {
  return { width, height, pixels: new Uint8Array(width * height), palette };
}
