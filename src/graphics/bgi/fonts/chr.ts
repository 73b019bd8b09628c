// Borland's stroke font files. All numbers are little-endian.
import type { Stroke, StrokeFont, StrokeGlyph, StrokePoint } from "./stroke.ts";

/** A font, with the name of up to four letters that its file gives it. */
export interface NamedFont {
  readonly name: string;
  readonly font: StrokeFont;
}

const FILE_SIGNATURE = "PK";
/** Ends the file's opening text. The offset of the font's header follows, and then the name. */
const END_OF_TEXT = 0x1a;
const HEADER_SIGNATURE = "+";
/** Places within the header. At `tables` lie a 16-bit stroke offset for each glyph, and then a width for each. */
const HEADER = { count: 1, firstCode: 4, strokes: 5, top: 8, bottom: 10, tables: 16 };
/** Far more than any real glyph has. It keeps a damaged file from taking much time or memory. */
const MAX_POINTS = 4096;

/** The characters 128 to 255 of code page 437, which is the order of the glyphs in a DOS font. */
const CODE_PAGE =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const NO_GLYPH: StrokeGlyph = { advance: 0, strokes: [] };

/** A code point's place in a DOS font, or -1. */
function dosCode(code: number): number {
  if (code < 128) return code;
  const index = CODE_PAGE.indexOf(String.fromCodePoint(code));
  return index < 0 ? -1 : 128 + index;
}

const signed7 = (byte: number): number => (byte << 25) >> 25;
const signed8 = (byte: number): number => (byte << 24) >> 24;

/** Reads one glyph's commands; undefined if they do not end. Each is two bytes, x and y, whose top bits say what to do. */
function readStrokes(bytes: Uint8Array, start: number): Stroke[] | undefined {
  const strokes: StrokePoint[][] = [[[0, 0]]];
  const end = Math.min(bytes.length - 1, start + 2 * MAX_POINTS);
  for (let at = start; at < end; at += 2) {
    const command = ((bytes[at] >> 7) << 1) | (bytes[at + 1] >> 7);
    const point: StrokePoint = [signed7(bytes[at]), signed7(bytes[at + 1])];
    if (command === 0b00) return strokes.filter((stroke) => stroke.length > 1);
    if (command === 0b10) strokes.push([point]);
    if (command === 0b11) strokes[strokes.length - 1].push(point);
    // 0b01 asks for a fill, and is skipped.
  }
  return undefined;
}

/** Reads a .CHR file, and keeps no reference to its bytes. Undefined if it is damaged or is something else. */
export function parseChr(bytes: Uint8Array): NamedFont | undefined {
  const word = (at: number): number => bytes[at] | (bytes[at + 1] << 8);
  const text = (at: number, length: number): string => String.fromCharCode(...bytes.subarray(at, at + length));
  const endOfText = bytes.subarray(0, 0x10000).indexOf(END_OF_TEXT);
  if (text(0, 2) !== FILE_SIGNATURE || endOfText < 0) return undefined;
  const header = word(endOfText + 1);
  if (header < endOfText + 3 || text(header, 1) !== HEADER_SIGNATURE) return undefined;

  const count = word(header + HEADER.count);
  const firstCode = bytes[header + HEADER.firstCode];
  const height = signed8(bytes[header + HEADER.top]) - signed8(bytes[header + HEADER.bottom]);
  const offsets = header + HEADER.tables;
  const widths = offsets + 2 * count;
  const strokesStart = header + word(header + HEADER.strokes);
  if (count === 0 || firstCode + count > 256 || height <= 0 || strokesStart < widths + count) return undefined;

  const glyphs = new Map<number, StrokeGlyph>();
  for (let i = 0; i < count; i++) {
    const strokes = readStrokes(bytes, strokesStart + word(offsets + 2 * i));
    if (!strokes) return undefined;
    glyphs.set(firstCode + i, { advance: bytes[widths + i], strokes });
  }
  return {
    name: /^\w*/.exec(text(endOfText + 3, 4))?.[0].toUpperCase() ?? "",
    // As on DOS, the baseline is the bottom of the text's box, and fractions of a pixel are cut off.
    font: { height, baseline: height, toPixels: Math.trunc, glyph: (code) => glyphs.get(dosCode(code)) ?? NO_GLYPH },
  };
}
