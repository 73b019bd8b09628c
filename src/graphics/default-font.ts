import { type OutlineFont, packedFont } from "./font.ts";
import { GLYPHS, STEM } from "./generated/glyphs.ts";

/** Atkinson Hyperlegible: printable ASCII, the Latin-1 letters, × and −. */
export const defaultFont: OutlineFont = /* @__PURE__ */ packedFont(GLYPHS, STEM);
