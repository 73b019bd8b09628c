// A challenge of your own, drawn with the graphics library: createGate({ challenge: clock }).
import { normalizeAnswer } from "postern";
import { BLUE, CENTER_TEXT, DARKGRAY, initgraph, RED, SANS_SERIF_FONT, SOLID_LINE, WHITE } from "postern/graphics";

const SIZE = 160;

export const clock = {
  name: "clock",

  // The state is sealed into the token; the visitor never sees it.
  create: ({ random }) => ({
    state: { hour: random.int(1, 12), minute: random.int(0, 11) * 5 },
    prompt: "What time does the clock show? For example, 4:35",
  }),

  // This `random` is seeded from the token, so fetching the picture again gives the same one.
  image({ hour, minute }, { random }) {
    const screen = initgraph({ width: SIZE, height: SIZE });
    const tilt = random.float(-0.06, 0.06);
    const at = (turns, radius) => [
      SIZE / 2 + radius * Math.sin((turns + tilt) * 2 * Math.PI),
      SIZE / 2 - radius * Math.cos((turns + tilt) * 2 * Math.PI),
    ];

    screen.setbkcolor(WHITE);
    screen.setcolor(DARKGRAY);
    screen.settextstyle(SANS_SERIF_FONT, 0, 1);
    screen.settextjustify(CENTER_TEXT, CENTER_TEXT);
    for (let mark = 1; mark <= 12; mark++) screen.outtextxy(...at(mark / 12, 61), String(mark));
    screen.setlinestyle(SOLID_LINE, 0, 3);
    screen.circle(SIZE / 2, SIZE / 2, 77);
    screen.setcolor(BLUE);
    screen.line(...at(0, 0), ...at(minute / 60, 49));
    screen.setcolor(RED);
    screen.line(...at(0, 0), ...at((hour + minute / 60) / 12, 30));
    return { type: "image/png", bytes: screen.toPNG() };
  },

  judge({ hour, minute }, answer) {
    const time = /^(\d{1,2})\D*(\d\d)$/.exec(normalizeAnswer(answer));
    return time !== null && Number(time[1]) % 12 === hour % 12 && Number(time[2]) === minute;
  },

  solve: ({ hour, minute }) => `${hour}:${String(minute).padStart(2, "0")}`,
};
