import { BITMAPS } from "../../generated/bgi-fonts.ts";
import { type Face, QUESTION_MARK } from "./face.ts";

const CELL = 8;
const decoded: string[] = [];

/** Eight rows, one to a character. */
function rowsOf(code: number): string {
  const run = BITMAPS.findLastIndex(([first]) => first <= code);
  if (run < 0) return rowsOf(QUESTION_MARK);
  const [first, packed] = BITMAPS[run];
  decoded[run] ??= atob(packed);
  const at = (code - first) * CELL;
  return decoded[run].slice(at, at + CELL) || rowsOf(QUESTION_MARK);
}

/** The 8×8 font at a whole-number zoom. */
export function bitmapFace(zoom: number): Face {
  return {
    height: CELL * zoom,
    overhang: 0,
    advance: () => CELL * zoom,
    draw(surface, code, x) {
      const rows = rowsOf(code);
      for (let row = 0; row < CELL; row++) {
        const top = row * zoom;
        for (let bits = rows.charCodeAt(row), left = x; bits > 0; bits >>= 1, left += zoom) {
          if (bits & 1) surface.bar(left, top, left + zoom - 1, top + zoom - 1);
        }
      }
    },
  };
}
