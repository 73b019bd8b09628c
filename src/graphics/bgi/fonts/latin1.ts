// Hershey's faces have only ASCII. The rest of Latin-1 is put together from a face's own glyphs and a few strokes.
// Lengths are Hershey units: capitals are 21 high, and most small letters 14.
import { mapPoints, type Stroke, type StrokeGlyph, type StrokePoint } from "./stroke.ts";

/** What composing needs to know of a face. */
interface GlyphSource {
  ascii(character: string): StrokeGlyph;
  /** How far above the baseline a glyph may reach. */
  readonly ascent: number;
  /** The space between a letter and its accent. */
  readonly accentGap: number;
}

type Recipe = (ascii: GlyphSource["ascii"]) => StrokeGlyph;

const ACCENT_HEIGHT = 4;
const CEDILLA = "\u0327";
/** In every face, the dot of i lies above this height and the stem reaches below it. */
const DOT_BOTTOM = 12;

/** By combining character. x is measured from the letter's middle, and y from the accent's foot. */
const ACCENTS: Readonly<Record<string, string>> = {
  "\u0300": "-3,4 2,0",
  "\u0301": "-2,0 3,4",
  "\u0302": "-4,0 0,4 4,0",
  "\u0303": "-5,1 -3,3 -2,3 2,1 3,1 5,3",
  "\u0308": "-4,1 -4,2 -3,2 -3,1 -4,1;3,1 3,2 4,2 4,1 3,1",
  "\u030a": "-1,0 -2,1 -2,3 -1,4 1,4 2,3 2,1 1,0 -1,0",
  [CEDILLA]: "0,0 0,-2 2,-3 2,-5 0,-6 -2,-6",
};

/** Reads strokes such as "0,0 4,0;2,2 2,-2". */
function parseStrokes(path: string): Stroke[] {
  const pointOf = (text: string): StrokePoint => [Number(text.split(",")[0]), Number(text.split(",")[1])];
  return path.split(";").map((stroke) => stroke.split(" ").map(pointOf));
}

const drawn = (advance: number, path: string): StrokeGlyph => ({ advance, strokes: parseStrokes(path) });

/** A glyph with more strokes, whose x is measured from the middle of its cell. */
function marked({ advance, strokes }: StrokeGlyph, path: string): StrokeGlyph {
  return { advance, strokes: [...strokes, ...mapPoints(parseStrokes(path), (x, y) => [x + advance / 2, y])] };
}

function scaled({ advance, strokes }: StrokeGlyph, scale: number, rise: number): StrokeGlyph {
  return { advance: advance * scale, strokes: mapPoints(strokes, (x, y) => [x * scale, y * scale + rise]) };
}

/** Two glyphs side by side, overlapping by some units. */
function joined(first: StrokeGlyph, second: StrokeGlyph, overlap: number): StrokeGlyph {
  const shift = first.advance - overlap;
  const strokes = [...first.strokes, ...mapPoints(second.strokes, (x, y) => [x + shift, y])];
  return { advance: shift + second.advance, strokes };
}

function upsideDown({ advance, strokes }: StrokeGlyph): StrokeGlyph {
  return { advance, strokes: mapPoints(strokes, (x, y) => [advance - x, 14 - y]) };
}

const raised = (glyph: StrokeGlyph): StrokeGlyph => scaled(glyph, 0.6, 9);

function fraction(above: StrokeGlyph, below: StrokeGlyph): StrokeGlyph {
  return marked(joined(scaled(above, 0.5, 11), scaled(below, 0.5, 0), -6), "-6,0 6,21");
}

function circled(glyph: StrokeGlyph): StrokeGlyph {
  const letter = joined({ advance: 13 - glyph.advance / 4, strokes: [] }, scaled(glyph, 0.5, 5), 0);
  return marked({ ...letter, advance: 26 }, "-4,0 -8,3 -10,7 -10,14 -8,18 -4,21 4,21 8,18 10,14 10,7 8,3 4,0 -4,0");
}

/** The characters that are not a letter with an accent. */
const RECIPES: Readonly<Record<string, Recipe>> = {
  "\u00a0": (ascii) => ascii(" "),
  "¡": (ascii) => upsideDown(ascii("!")),
  "¢": (ascii) => marked(ascii("c"), "0,18 0,-4"),
  "£": () => drawn(20, "16,18 15,20 13,21 11,21 8,19 7,16 7,5 6,2 3,0 17,0;3,11 13,11"),
  "¤": () => drawn(20, "8,5 5,8 5,12 8,15 12,15 15,12 15,8 12,5 8,5;3,3 6,6;3,17 6,14;17,17 14,14;17,3 14,6"),
  "¥": (ascii) => marked(ascii("Y"), "-5,9 5,9;-5,5 5,5"),
  "¦": () => drawn(8, "4,21 4,11;4,4 4,-6"),
  "§": (ascii) => joined(scaled(ascii("S"), 0.8, 4), scaled(ascii("S"), 0.8, -4), ascii("S").advance * 0.8),
  "¨": () => drawn(14, "3,19 3,20 4,20 4,19 3,19;10,19 10,20 11,20 11,19 10,19"),
  "©": (ascii) => circled(ascii("C")),
  ª: (ascii) => scaled(ascii("a"), 0.7, 11),
  "«": () => drawn(20, "9,13 3,7 9,1;17,13 11,7 17,1"),
  "¬": () => drawn(22, "3,11 19,11 19,5"),
  "\u00ad": (ascii) => ascii("-"),
  "®": (ascii) => circled(ascii("R")),
  "¯": () => drawn(16, "2,21 14,21"),
  "°": () => drawn(14, "5,13 3,15 3,19 5,21 9,21 11,19 11,15 9,13 5,13"),
  "±": () => drawn(22, "11,19 11,5;3,12 19,12;3,0 19,0"),
  "²": (ascii) => raised(ascii("2")),
  "³": (ascii) => raised(ascii("3")),
  "´": () => drawn(12, "4,17 9,21"),
  µ: (ascii) => joined(drawn(0, "4,8 4,-7"), ascii("u"), 0),
  "¶": () => drawn(21, "18,21 8,21 5,20 3,17 3,15 5,12 8,11 10,11;10,21 10,-3;16,21 16,-3"),
  "·": (ascii) => scaled(ascii("."), 1, 8),
  "¸": () => drawn(10, "5,0 5,-2 7,-3 7,-5 5,-6 3,-6"),
  "¹": (ascii) => raised(ascii("1")),
  º: (ascii) => scaled(ascii("o"), 0.7, 11),
  "»": () => drawn(20, "3,13 9,7 3,1;11,13 17,7 11,1"),
  "¼": (ascii) => fraction(ascii("1"), ascii("4")),
  "½": (ascii) => fraction(ascii("1"), ascii("2")),
  "¾": (ascii) => fraction(ascii("3"), ascii("4")),
  "¿": (ascii) => upsideDown(ascii("?")),
  Æ: (ascii) => joined(drawn(10, "1,0 12,21 15,21;5,7 14,7"), ascii("E"), 0),
  Ð: (ascii) => joined(drawn(0, "0,11 11,11"), ascii("D"), 0),
  "×": () => drawn(22, "4,2 18,16;4,16 18,2"),
  Ø: (ascii) => marked(ascii("O"), "-8,-2 8,23"),
  Þ: () => drawn(21, "4,21 4,0;4,16 13,16 16,15 18,12 18,9 16,6 13,5 4,5"),
  ß: () => drawn(19, "4,0 4,17 5,20 8,21 11,21 14,19 14,15 12,13 9,12 13,11 16,8 16,4 14,1 11,0 9,0"),
  æ: (ascii) => joined(ascii("a"), ascii("e"), 6),
  ð: (ascii) => marked(ascii("o"), "6,8 4,15 1,19 -3,21;-3,16 6,21"),
  "÷": () => drawn(22, "3,9 19,9;11,16 11,15 12,15 12,16 11,16;11,2 11,3 12,3 12,2 11,2"),
  ø: (ascii) => marked(ascii("o"), "-7,-2 7,16"),
  þ: (ascii) => joined(drawn(0, "4,21 4,10"), ascii("p"), 0),
};

function accented(letter: string, accent: string, { ascii, ascent, accentGap }: GlyphSource): StrokeGlyph {
  if (accent === CEDILLA) return marked(ascii(letter), ACCENTS[accent]);
  const { advance, strokes: whole } = ascii(letter);
  const strokes = letter === "i" ? withoutDot(whole) : whole;
  const points = strokes.flat();
  const top = Math.max(...points.map(([, y]) => y));
  // Measuring the upper half keeps the accent above a slanted letter.
  const columns = points.filter(([, y]) => y > top / 2).map(([x]) => x);
  const middle = (Math.min(...columns) + Math.max(...columns)) / 2;
  // A capital is shortened if the cell has no room above it.
  const height = Math.min(top, ascent - accentGap - ACCENT_HEIGHT);
  return {
    advance,
    strokes: [
      ...mapPoints(strokes, (x, y) => [x, y > 0 ? (y * height) / top : y]),
      ...mapPoints(parseStrokes(ACCENTS[accent]), (x, y) => [middle + x, height + accentGap + y]),
    ],
  };
}

function withoutDot(strokes: readonly Stroke[]): Stroke[] {
  return strokes.filter((stroke) => stroke.some(([, y]) => y <= DOT_BOTTOM));
}

/** The glyph of a Latin-1 character beyond ASCII, or of another letter with one of its accents. */
export function composeGlyph(character: string, source: GlyphSource): StrokeGlyph | undefined {
  if (character in RECIPES) return RECIPES[character](source.ascii);
  const [, letter, accent] = /^([A-Za-z])(.)$/.exec(character.normalize("NFD")) ?? [];
  return accent in ACCENTS ? accented(letter, accent, source) : undefined;
}
