import { BOLD_FONT, grFontNotFound, grInvalidFont } from "./constants.ts";
import type { Device } from "./device.ts";
import { type NamedFont, parseChr } from "./fonts/chr.ts";

/** The names in Borland's files for the fonts 1 to 10. */
const STANDARD_NAMES = ["TRIP", "LITT", "SANS", "GOTH", "SCRI", "SIMP", "TSCR", "LCOM", "EURO", "BOLD"];

/** Loading fonts from .CHR files. They belong to one screen, and outlast `setgraphmode` and `graphdefaults`. */
export function userFontMethods(device: Device) {
  const { userFonts } = device;
  const fail = (code: number): number => {
    device.error = code;
    return code;
  };
  const numberOf = (name: string): number | undefined => {
    if (STANDARD_NAMES.includes(name)) return STANDARD_NAMES.indexOf(name) + 1;
    return [...userFonts].find(([, loaded]) => name !== "" && loaded.name === name)?.[0];
  };
  const load = (file: Uint8Array | ArrayBuffer, choose?: (loaded: NamedFont) => number | undefined): number => {
    const bytes = file instanceof ArrayBuffer ? new Uint8Array(file) : file;
    const loaded = bytes instanceof Uint8Array ? parseChr(bytes) : undefined;
    if (!loaded) return fail(grInvalidFont);
    const number = choose?.(loaded) ?? Math.max(BOLD_FONT, ...userFonts.keys()) + 1;
    userFonts.set(number, loaded);
    return number;
  };

  return {
    /**
     * Adds a font from the bytes of a .CHR file, and gives a new number for `settextstyle`. Given a file's name instead,
     * it reads no file, but gives the number of the font loaded under that name. A negative result is an error code:
     * `grInvalidFont` for a damaged file, or `grFontNotFound` for an unknown name.
     */
    installuserfont(file: Uint8Array | ArrayBuffer | string): number {
      if (typeof file !== "string") return load(file);
      const name = file.replace(/^.*[\\/:]|\.chr$/gi, "").slice(0, 4);
      return numberOf(name.toUpperCase()) ?? fail(grFontNotFound);
    },
    /**
     * Like `installuserfont` with bytes, but the font replaces any other of the same name. So Borland's TRIP.CHR
     * becomes `TRIPLEX_FONT`, from the next `settextstyle` on.
     */
    registerbgifont: (file: Uint8Array | ArrayBuffer): number => load(file, ({ name }) => numberOf(name)),
  };
}
