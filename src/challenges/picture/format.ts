import { isRecord, type OptionChecker } from "../../core/options.ts";
import { encodePng } from "../../graphics/png.ts";
import type { Raster } from "../../graphics/raster.ts";

/** A file format, as made by `png`, `gif` or `jpeg` of `postern/pictures`. */
export interface PictureFormat {
  /** The media type. */
  readonly type: string;
  /** Must not keep the raster, which the next picture overwrites. */
  encode(raster: Raster): Uint8Array;
}

/** Checks the `format` option. */
export function resolveFormat(format: PictureFormat | "png" | undefined, check: OptionChecker): PictureFormat {
  if (format === undefined || format === "png") return { type: "image/png", encode: encodePng };
  if (isRecord(format) && typeof format.encode === "function" && typeof format.type === "string") return format;
  return check.fail("format", 'must be png(), gif() or jpeg(). Import them from "postern/pictures"');
}
