// Drivers
export const CURRENT_DRIVER = -1;
export const DETECT = 0;
export const CGA = 1;
export const EGA = 3;
export const VGA = 9;

// Modes, numbered within their driver
export const CGAC0 = 0;
export const CGAC1 = 1;
export const CGAC2 = 2;
export const CGAC3 = 3;
export const CGAHI = 4;
export const EGALO = 0;
export const EGAHI = 1;
export const VGALO = 0;
export const VGAMED = 1;
export const VGAHI = 2;

// Palette indices in 16-colour modes
export const BLACK = 0;
export const BLUE = 1;
export const GREEN = 2;
export const CYAN = 3;
export const RED = 4;
export const MAGENTA = 5;
export const BROWN = 6;
export const LIGHTGRAY = 7;
export const DARKGRAY = 8;
export const LIGHTBLUE = 9;
export const LIGHTGREEN = 10;
export const LIGHTCYAN = 11;
export const LIGHTRED = 12;
export const LIGHTMAGENTA = 13;
export const YELLOW = 14;
export const WHITE = 15;
export const MAXCOLORS = 15;

// Hardware colours, for setpalette
export const EGA_BLACK = 0;
export const EGA_BLUE = 1;
export const EGA_GREEN = 2;
export const EGA_CYAN = 3;
export const EGA_RED = 4;
export const EGA_MAGENTA = 5;
export const EGA_BROWN = 20;
export const EGA_LIGHTGRAY = 7;
export const EGA_DARKGRAY = 56;
export const EGA_LIGHTBLUE = 57;
export const EGA_LIGHTGREEN = 58;
export const EGA_LIGHTCYAN = 59;
export const EGA_LIGHTRED = 60;
export const EGA_LIGHTMAGENTA = 61;
export const EGA_YELLOW = 62;
export const EGA_WHITE = 63;

// Palette indices in CGAC0 to CGAC3, three for each mode
export const CGA_LIGHTGREEN = 1;
export const CGA_LIGHTRED = 2;
export const CGA_YELLOW = 3;
export const CGA_LIGHTCYAN = 1;
export const CGA_LIGHTMAGENTA = 2;
export const CGA_WHITE = 3;
export const CGA_GREEN = 1;
export const CGA_RED = 2;
export const CGA_BROWN = 3;
export const CGA_CYAN = 1;
export const CGA_MAGENTA = 2;
export const CGA_LIGHTGRAY = 3;

// Line styles and widths
export const SOLID_LINE = 0;
export const DOTTED_LINE = 1;
export const CENTER_LINE = 2;
export const DASHED_LINE = 3;
export const USERBIT_LINE = 4;
export const NORM_WIDTH = 1;
export const THICK_WIDTH = 3;

// Fill patterns
export const EMPTY_FILL = 0;
export const SOLID_FILL = 1;
export const LINE_FILL = 2;
export const LTSLASH_FILL = 3;
export const SLASH_FILL = 4;
export const BKSLASH_FILL = 5;
export const LTBKSLASH_FILL = 6;
export const HATCH_FILL = 7;
export const XHATCH_FILL = 8;
export const INTERLEAVE_FILL = 9;
export const WIDE_DOT_FILL = 10;
export const CLOSE_DOT_FILL = 11;
export const USER_FILL = 12;

// Image operators and write modes
export const COPY_PUT = 0;
export const XOR_PUT = 1;
export const OR_PUT = 2;
export const AND_PUT = 3;
export const NOT_PUT = 4;

// Fonts
export const DEFAULT_FONT = 0;
export const TRIPLEX_FONT = 1;
export const SMALL_FONT = 2;
export const SANS_SERIF_FONT = 3;
export const GOTHIC_FONT = 4;
export const SCRIPT_FONT = 5;
export const SIMPLEX_FONT = 6;
export const TRIPLEX_SCR_FONT = 7;
export const COMPLEX_FONT = 8;
export const EUROPEAN_FONT = 9;
export const BOLD_FONT = 10;

// Text direction, size and justification
export const HORIZ_DIR = 0;
export const VERT_DIR = 1;
export const USER_CHAR_SIZE = 0;
export const LEFT_TEXT = 0;
export const CENTER_TEXT = 1;
export const RIGHT_TEXT = 2;
export const BOTTOM_TEXT = 0;
export const TOP_TEXT = 2;

// Results of graphresult
export const grOk = 0;
export const grNoInitGraph = -1;
export const grNotDetected = -2;
export const grFileNotFound = -3;
export const grInvalidDriver = -4;
export const grNoLoadMem = -5;
export const grNoScanMem = -6;
export const grNoFloodMem = -7;
export const grFontNotFound = -8;
export const grNoFontMem = -9;
export const grInvalidMode = -10;
export const grError = -11;
export const grIOerror = -12;
export const grInvalidFont = -13;
export const grInvalidFontNum = -14;
export const grInvalidDeviceNum = -15;
export const grInvalidVersion = -18;
