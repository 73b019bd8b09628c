import { initgraph, WHITE } from "../../src/graphics/index.ts";

export const open = (width, height = width) => initgraph({ width, height });

/** A screen as text: "." for the background, "#" for white and "o" for any other colour. */
export const rows = ({ raster: { pixels, width } }) =>
  Array.from(pixels, (color) => ({ 0: ".", [WHITE]: "#" })[color] ?? "o")
    .join("")
    .match(new RegExp(`.{${width}}`, "g"));

export const count = (screen, color = WHITE) => screen.raster.pixels.filter((pixel) => pixel === color).length;
