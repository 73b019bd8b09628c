import type { PictureFormat } from "../challenges/picture/format.ts";
import { optionChecker } from "../core/options.ts";
import { encodeGif } from "../graphics/gif.ts";
import { encodeJpeg } from "../graphics/jpeg.ts";
import { encodePng } from "../graphics/png.ts";

/** Options of {@link png}. */
export interface PngOptions {
  /** From 0 (none) to 9 (smallest). Default: a fast setting that suits flat colours. */
  compression?: number;
}

/** Options of {@link jpeg}. */
export interface JpegOptions {
  /** From 1 to 100. Default: 80. */
  quality?: number;
}

/**
 * PNG, for the `format` option.
 *
 * @example
 * ```ts
 * import { image } from "postern";
 * import { png } from "postern/pictures";
 *
 * const challenge = image({ format: png({ compression: 9 }) });
 * ```
 */
export function png(options: PngOptions = {}): PictureFormat {
  const check = optionChecker("png");
  check.keys(options, ["compression"]);
  const { compression } = options;
  if (compression !== undefined) check.integer("compression", compression, 0, 9);
  return { type: "image/png", encode: (raster) => encodePng(raster, compression) };
}

/**
 * GIF, for the `format` option.
 *
 * @example
 * ```ts
 * import { image } from "postern";
 * import { gif } from "postern/pictures";
 *
 * const challenge = image({ format: gif() });
 * ```
 */
export function gif(): PictureFormat {
  return { type: "image/gif", encode: encodeGif };
}

/**
 * JPEG, for the `format` option.
 *
 * @example
 * ```ts
 * import { image } from "postern";
 * import { jpeg } from "postern/pictures";
 *
 * const challenge = image({ format: jpeg({ quality: 70 }) });
 * ```
 */
export function jpeg(options: JpegOptions = {}): PictureFormat {
  const check = optionChecker("jpeg");
  check.keys(options, ["quality"]);
  const { quality = 80 } = options;
  check.integer("quality", quality, 1, 100);
  return { type: "image/jpeg", encode: (raster) => encodeJpeg(raster, quality) };
}
