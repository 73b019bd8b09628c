import { check, command, integers, within } from "./arguments.ts";
import { grInvalidFontNum, HORIZ_DIR, LEFT_TEXT, RIGHT_TEXT, TOP_TEXT, VERT_DIR } from "./constants.ts";
import { clipOf, type Device, onScreen } from "./device.ts";
import { drawText, isBuiltInFont, textHeight, textWidth } from "./text.ts";
import { userFontMethods } from "./user-fonts.ts";

const MAX_CHARSIZE = 10;
/** The range of a 16-bit C int. */
const MAX_RATIO_TERM = 32767;

/** Text and its settings. */
export function writingMethods(device: Device) {
  const isText = (text: unknown): boolean => check(device, typeof text === "string");
  const write = (x: number, y: number, text: string): boolean => {
    const point = integers(device, [x, y]);
    if (!point || !isText(text)) return false;
    drawText(device.raster, clipOf(device), ...onScreen(device, point[0], point[1]), text, device.text, device.color);
    return true;
  };
  return {
    ...userFontMethods(device),
    /** Writes at the current position, which moves along if the text is horizontal and left-justified. */
    outtext(text: string): void {
      const { horiz, direction } = device.text;
      if (!write(device.x, device.y, text)) return;
      if (horiz === LEFT_TEXT && direction === HORIZ_DIR) device.x += textWidth(device.text, text);
    },
    /** Writes at a point, and leaves the current position alone. */
    outtextxy(x: number, y: number, text: string): void {
      write(x, y, text);
    },
    /** Chooses the font, the direction and a size from 1 to 10, or `USER_CHAR_SIZE`. */
    settextstyle: command(device, (font: number, direction: number, charsize: number) => {
      if (!check(device, isBuiltInFont(font) || device.userFonts.has(font), grInvalidFontNum)) return;
      if (!check(device, within(direction, 0, VERT_DIR) && within(charsize, 0, MAX_CHARSIZE))) return;
      device.text = { ...device.text, font, direction, charsize, userFont: device.userFonts.get(font)?.font };
    }),
    /** Chooses which point of the text lies at the given position. */
    settextjustify: command(device, (horiz: number, vert: number) => {
      if (!check(device, within(horiz, 0, RIGHT_TEXT) && within(vert, 0, TOP_TEXT))) return;
      device.text = { ...device.text, horiz, vert };
    }),
    /** Scales stroke fonts at `USER_CHAR_SIZE` by multx / divx across and multy / divy down. */
    setusercharsize: command(device, (multx: number, divx: number, multy: number, divy: number) => {
      const userSize = [multx, divx, multy, divy] as const;
      const inRange = userSize.every((term) => within(term, 1, MAX_RATIO_TERM));
      if (check(device, inRange)) device.text = { ...device.text, userSize };
    }),
    /** The font, direction, size and justification. */
    gettextsettings() {
      const { font, direction, charsize, horiz, vert } = device.text;
      return { font, direction, charsize, horiz, vert };
    },
    /** The length of a text in pixels, along its direction. */
    textwidth: (text: string): number => (isText(text) ? textWidth(device.text, text) : 0),
    /** The height of a text in pixels, across its direction. */
    textheight: (text: string): number => (isText(text) ? textHeight(device.text) : 0),
  };
}
