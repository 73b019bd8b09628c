// Everything around the paper: the title, the buttons and the colour swatches.
import * as bgi from "postern/graphics";

export const PAPER = { left: 96, top: 52, right: 627, bottom: 427 };

const button = (top) => ({ left: 12, top, right: 83, bottom: top + 35 });
const TOOLS = ["Pen", "Line", "Box", "Circle", "Fill"];
export const CONTROLS = [
  ...TOOLS.map((tool, i) => ({ tool, ...button(52 + i * 44) })),
  { action: "Clear", ...button(348) },
  { action: "Save", ...button(392) },
  ...Array.from({ length: 16 }, (_, color) => ({
    color,
    left: 100 + color * 33,
    top: 441,
    right: 128 + color * 33,
    bottom: 467,
  })),
];

export const inside = (box, { x, y }) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

function fill(screen, { left, top, right, bottom }, color, grow = 0) {
  screen.setfillstyle(bgi.SOLID_FILL, color);
  screen.bar(left - grow, top - grow, right + grow, bottom + grow);
}

function drawButton(screen, control, pressed) {
  const { left, top, right, bottom } = control;
  fill(screen, control, bgi.DARKGRAY, 1);
  fill(screen, control, pressed ? bgi.BLUE : bgi.WHITE);
  screen.setcolor(pressed ? bgi.WHITE : bgi.BLACK);
  screen.outtextxy((left + right + 1) / 2, (top + bottom + 1) / 2, control.tool ?? control.action);
}

export function drawFrame(screen) {
  fill(screen, { left: 0, top: 0, right: 639, bottom: 479 }, bgi.LIGHTGRAY);
  fill(screen, { left: 0, top: 0, right: 639, bottom: 39 }, bgi.BLUE);
  fill(screen, PAPER, bgi.DARKGRAY, 1);
  screen.setcolor(bgi.YELLOW);
  screen.settextstyle(bgi.TRIPLEX_SCR_FONT, bgi.HORIZ_DIR, 4);
  screen.outtextxy(14, 4, "Sketch Pad");
  screen.settextstyle(bgi.DEFAULT_FONT, bgi.HORIZ_DIR, 1);
  screen.settextjustify(bgi.CENTER_TEXT, bgi.CENTER_TEXT);
  screen.setcolor(bgi.BLACK);
  screen.outtextxy(48, 455, "Colour");
}

export function drawControls(screen, chosen) {
  for (const control of CONTROLS) {
    if (control.color === undefined) drawButton(screen, control, control.tool === chosen.tool);
    else {
      const active = control.color === chosen.color;
      fill(screen, control, active ? bgi.BLACK : bgi.LIGHTGRAY, 2);
      fill(screen, control, active ? bgi.WHITE : bgi.DARKGRAY);
      fill(screen, control, control.color, active ? -2 : -1);
    }
  }
}

export function drawPosition(screen, { x, y }) {
  fill(screen, { left: 520, top: 10, right: 639, bottom: 30 }, bgi.BLUE);
  screen.setcolor(bgi.LIGHTCYAN);
  screen.outtextxy(584, 20, `x ${String(x).padEnd(3)} y ${String(y).padEnd(3)}`);
}
