// Draws every shape, pattern and font. Usage: node showcase.js out.png
import { writeFileSync } from "node:fs";
import * as bgi from "postern/graphics";

const screen = bgi.initgraph({ width: 880, height: 640 });
const BRIGHT = [bgi.LIGHTRED, bgi.YELLOW, bgi.LIGHTGREEN, bgi.LIGHTCYAN, bgi.LIGHTBLUE, bgi.LIGHTMAGENTA];
const bright = (index) => BRIGHT[index % BRIGHT.length];
screen.setrgbpalette(bgi.EGA_BLACK, 16, 20, 40);
screen.setrgbpalette(bgi.EGA_DARKGRAY, 64, 76, 112);
screen.setrgbpalette(bgi.EGA_LIGHTBLUE, 112, 152, 255);

function label(x, y, text) {
  screen.setcolor(bgi.LIGHTGRAY);
  screen.settextstyle(bgi.DEFAULT_FONT, bgi.HORIZ_DIR, 1);
  screen.settextjustify(bgi.CENTER_TEXT, bgi.TOP_TEXT);
  screen.outtextxy(x, y, text);
}

/** Frames and captions a viewport, ready for drawing in white. */
function panel(left, top, width, height, caption) {
  screen.setviewport(0, 0, screen.getmaxx(), screen.getmaxy(), true);
  screen.setlinestyle(bgi.SOLID_LINE, 0, bgi.NORM_WIDTH);
  screen.setcolor(bgi.DARKGRAY);
  screen.rectangle(left, top, left + width, top + height);
  label(left + width / 2, top + height - 15, caption);
  screen.setviewport(left + 1, top + 1, left + width - 1, top + height - 22, true);
  screen.setcolor(bgi.WHITE);
}

screen.settextstyle(bgi.TRIPLEX_FONT, bgi.HORIZ_DIR, 4);
screen.settextjustify(bgi.LEFT_TEXT, bgi.CENTER_TEXT);
screen.outtextxy(16, 30, "postern/graphics");
for (let color = 0; color <= screen.getmaxcolor(); color++) {
  screen.setcolor(bgi.DARKGRAY);
  screen.setfillstyle(bgi.SOLID_FILL, color);
  screen.fillellipse(462 + color * 26, 32, 10, 10);
}

panel(16, 64, 200, 160, "bar3d");
for (const [i, height] of [36, 62, 48, 96].entries()) {
  screen.setfillstyle([bgi.SLASH_FILL, bgi.INTERLEAVE_FILL, bgi.XHATCH_FILL, bgi.SOLID_FILL][i], bright(i + 1));
  screen.bar3d(16 + i * 43, 128 - height, 42 + i * 43, 128, 10, true);
}

panel(232, 64, 200, 160, "pieslice, sector");
for (const [i, angles] of [
  [0, 75],
  [75, 190],
  [190, 280],
  [280, 360],
].entries()) {
  screen.setfillstyle(i % 2 ? bgi.INTERLEAVE_FILL : bgi.SOLID_FILL, bright(i));
  screen.pieslice(66, 72, ...angles, 54);
}
screen.setfillstyle(bgi.SOLID_FILL, bgi.LIGHTBLUE);
screen.sector(160, 72, 120, 420, 26, 54);

panel(448, 64, 200, 160, "circle, ellipse, arc");
for (let i = 0; i < 5; i++) {
  screen.setcolor(bright(i + 1));
  screen.ellipse(56, 72, 0, 360, 44 - i * 10, 44);
}
screen.setlinestyle(bgi.SOLID_LINE, 0, bgi.THICK_WIDTH);
for (let i = 0; i < 6; i++) {
  screen.setcolor(bright(i));
  screen.arc(148, 72, 300, 240, 38 - i * 5);
}
screen.circle(148, 72, 3);

panel(664, 64, 200, 160, "polygons, floodfill");
const star = (x, y, radius) =>
  [0, 2, 4, 1, 3, 0].flatMap((i) => [
    x + radius * Math.sin(i * 0.4 * Math.PI),
    y - radius * Math.cos(i * 0.4 * Math.PI),
  ]);
screen.setfillstyle(bgi.SOLID_FILL, bgi.YELLOW);
screen.fillpoly(5, star(58, 76, 50));
screen.drawpoly(6, star(152, 76, 36));
screen.setfillstyle(bgi.INTERLEAVE_FILL, bgi.LIGHTMAGENTA);
screen.floodfill(152, 76, bgi.WHITE);

panel(16, 240, 848, 96, "the twelve fill patterns, and one of your own");
for (let pattern = bgi.EMPTY_FILL; pattern <= bgi.USER_FILL; pattern++) {
  if (pattern < bgi.USER_FILL) screen.setfillstyle(pattern, bright(pattern + 3));
  else screen.setfillpattern([0x00, 0x6c, 0xfe, 0xfe, 0x7c, 0x38, 0x10, 0x00], bgi.LIGHTRED);
  screen.bar(15 + pattern * 64, 15, 62 + pattern * 64, 70);
  screen.rectangle(14 + pattern * 64, 14, 63 + pattern * 64, 71);
}

panel(16, 352, 272, 128, "line styles");
for (let style = bgi.SOLID_LINE; style <= bgi.USERBIT_LINE; style++) {
  screen.setcolor(bright(style));
  screen.setlinestyle(style, 0x18ff, bgi.NORM_WIDTH);
  screen.line(14, 18 + style * 19, 126, 18 + style * 19);
  screen.setlinestyle(style, 0x18ff, bgi.THICK_WIDTH);
  screen.moveto(144, 18 + style * 19);
  screen.linerel(112, 0);
}

panel(16, 496, 272, 128, "copy, xor, or, and, not");
screen.setfillstyle(bgi.SOLID_FILL, bgi.YELLOW);
screen.pieslice(35, 54, 35, 325, 17);
screen.putpixel(36, 45, bgi.BLACK);
const sprite = screen.getimage(14, 33, 56, 75);
screen.setfillstyle(bgi.SOLID_FILL, bgi.CYAN);
screen.bar(8, 54, 262, 92);
for (let operator = bgi.COPY_PUT; operator <= bgi.NOT_PUT; operator++) {
  screen.putimage(14 + operator * 50, 33, sprite, operator);
}

panel(304, 352, 560, 272, "the bitmap font and ten stroke fonts");
const FONTS = [
  "Triplex",
  "Small",
  "Sans serif",
  "Gothic",
  "Script",
  "Simplex",
  "Triplex script",
  "Complex",
  "European",
  "Bold",
];
screen.settextjustify(bgi.LEFT_TEXT, bgi.CENTER_TEXT);
for (const [i, name] of FONTS.entries()) {
  screen.setcolor(bright(i + 1));
  screen.settextstyle(bgi.TRIPLEX_FONT + i, bgi.HORIZ_DIR, 4);
  screen.outtextxy(i < 5 ? 76 : 296, [26, 64, 102, 150, 208][i % 5], name);
}
screen.setcolor(bgi.WHITE);
screen.settextstyle(bgi.DEFAULT_FONT, bgi.VERT_DIR, 2);
screen.settextjustify(bgi.CENTER_TEXT, bgi.CENTER_TEXT);
screen.outtextxy(32, 126, "Default 8x8");

const result = screen.graphresult();
if (result !== bgi.grOk) throw new Error(bgi.grapherrormsg(result));
writeFileSync(process.argv[2] ?? "showcase.png", screen.toPNG());
