import * as bgi from "postern/graphics";
import { CONTROLS, drawControls, drawFrame, drawPosition, inside, PAPER } from "./panel.js";

const RIGHT_BUTTON = 2;
const canvas = document.querySelector("canvas");
const screen = bgi.initgraph();
const { mouse } = bgi.attachCanvas(screen, canvas);
const chosen = { tool: "Pen", color: bgi.BLUE };
const [width, height] = [PAPER.right - PAPER.left, PAPER.bottom - PAPER.top];

/** Each tool draws from where the drag began, `a`, to the pointer, `b`. */
const TOOLS = {
  Pen: (a, b) => {
    screen.line(a.x, a.y, b.x, b.y);
    screen.bar(b.x - 1, b.y - 1, b.x + 1, b.y + 1);
  },
  Line: (a, b) => screen.line(a.x, a.y, b.x, b.y),
  Box: (a, b) => screen.rectangle(a.x, a.y, b.x, b.y),
  Circle: (a, b) => screen.circle(a.x, a.y, Math.round(Math.hypot(b.x - a.x, b.y - a.y))),
  // BGI's fill stops at one border colour, so this fills an outline of the chosen colour.
  Fill: (a) => screen.floodfill(a.x, a.y, screen.getcolor()),
};

const copyPaper = () => screen.getimage(PAPER.left, PAPER.top, PAPER.right, PAPER.bottom);

const ACTIONS = {
  Clear: () => onPaper(bgi.WHITE, () => screen.bar(0, 0, width, height)),
  Save() {
    const sheet = bgi.initgraph({ width: width + 1, height: height + 1 });
    sheet.putimage(0, 0, copyPaper(), bgi.COPY_PUT);
    const href = URL.createObjectURL(new Blob([sheet.toPNG()], { type: "image/png" }));
    Object.assign(document.createElement("a"), { href, download: "sketch.png" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  },
};

/** Draws in the paper's coordinates, clipped to its edges. */
function onPaper(color, draw) {
  screen.setviewport(PAPER.left, PAPER.top, PAPER.right, PAPER.bottom, 1);
  screen.setcolor(color);
  screen.setfillstyle(bgi.SOLID_FILL, color);
  draw();
  screen.setviewport(0, 0, screen.getmaxx(), screen.getmaxy(), 1);
}

function limitMouse({ left, top, right, bottom }) {
  mouse.setHorizontalLimits(left, right);
  mouse.setVerticalLimits(top, bottom);
}

const toPaper = ({ x, y }) => ({ x: x - PAPER.left, y: y - PAPER.top });
let drag;
let wasDown = false;

function press(pointer) {
  const control = CONTROLS.find((box) => inside(box, pointer));
  if (control) {
    ACTIONS[control.action]?.();
    chosen.tool = control.tool ?? chosen.tool;
    chosen.color = control.color ?? chosen.color;
    drawControls(screen, chosen);
  } else if (inside(PAPER, pointer)) {
    const pen = pointer.buttons & RIGHT_BUTTON ? { tool: "Pen", color: bgi.WHITE } : chosen;
    drag = {
      ...pen,
      from: toPaper(pointer),
      before: copyPaper(),
    };
    limitMouse(PAPER);
  }
}

function step() {
  const pointer = mouse.read();
  if (pointer.buttons && !wasDown) press(pointer);
  wasDown = pointer.buttons !== 0;
  if (drag) {
    // A shape follows the pointer until the button is released, so its last outline must go.
    if (drag.tool !== "Pen") screen.putimage(PAPER.left, PAPER.top, drag.before, bgi.COPY_PUT);
    onPaper(drag.color, () => TOOLS[drag.tool](drag.from, toPaper(pointer)));
    if (drag.tool === "Pen") drag.from = toPaper(pointer);
  }
  if (drag && !wasDown) {
    drag = undefined;
    limitMouse({ left: 0, top: 0, right: screen.getmaxx(), bottom: screen.getmaxy() });
  }
  drawPosition(screen, pointer);
}

drawFrame(screen);
drawControls(screen, chosen);
screen.setlinestyle(bgi.SOLID_LINE, 0, bgi.THICK_WIDTH);
ACTIONS.Clear();
mouse.reset();
mouse.show();
// A DOS program would poll in a loop. Reading at each event misses no click, however short.
for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) canvas.addEventListener(type, step);
