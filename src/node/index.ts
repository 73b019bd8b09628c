export { loadFont } from "./load-font.ts";
export { type ImagePoolOptions, imagePool } from "./pool/image-pool.ts";
