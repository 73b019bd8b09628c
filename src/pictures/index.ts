export type { PictureFormat } from "../challenges/picture/format.ts";
export { type BitmapFontName, bitmapFont } from "../graphics/fonts/bitmap.ts";
export { parseFont } from "../graphics/fonts/parse.ts";
export type { Typeface } from "../graphics/fonts/typeface.ts";
export { gif, type JpegOptions, jpeg, type PngOptions, png } from "./formats.ts";
export { parseJpeg } from "./parse-jpeg.ts";
