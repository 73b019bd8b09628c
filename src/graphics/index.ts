export type { CanvasView } from "./bgi/canvas.ts";
export { attachCanvas } from "./bgi/canvas.ts";
export * from "./bgi/constants.ts";
export { grapherrormsg } from "./bgi/errors.ts";
export { detectgraph } from "./bgi/modes.ts";
export type { Mouse, MouseState } from "./bgi/mouse.ts";
export type { Palette } from "./bgi/palette.ts";
export { initgraph, type Screen, type ScreenSize } from "./bgi/screen.ts";
export type { Raster } from "./raster.ts";
