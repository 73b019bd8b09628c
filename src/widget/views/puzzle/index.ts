import { button, h, icon } from "../../dom.ts";
import { textOf } from "../../strings.ts";
import type { ViewContext, ViewHandle } from "../../view.ts";
import { followPointer, type Gestures } from "./gestures.ts";
import { HANDLE_WIDTH, STYLES } from "./styles.ts";

/** What the issued challenge says about any puzzle. */
export interface PuzzleFields {
  /** Of the background, in pixels. */
  width: number;
  height: number;
  /** How far the moving part goes with one step of the slider. */
  step: number;
  /** The slider's last step. */
  max: number;
  /** The labels of the step buttons. */
  back: string;
  forward: string;
}

/** What sets one puzzle's view apart from another's. */
interface PuzzleDesign extends Gestures {
  fields: PuzzleFields;
  /** The moving part's rectangle in the picture, in pixels. It is copied to a canvas that lies over the background. */
  part: readonly [left: number, top: number, width: number, height: number];
  /** The drawings on the step buttons. */
  icons: readonly [back: string, forward: string];
  /** Whether the last step is followed by the first. */
  wraps?: boolean;
  /** Shows the moving part at a position. */
  place(style: CSSStyleDeclaration, steps: number): void;
  /** A position as a screen reader should say it. Default: the number of steps. */
  describe?(steps: number): string;
}

export const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;

/** A picture with a moving part, a slider and two step buttons. The answer is sent only when the visitor confirms. */
export function showPuzzle(context: ViewContext, design: PuzzleDesign): ViewHandle {
  const { challenge, root, strings, url, addStyles, submit } = context;
  const { width, height, max, back, forward } = design.fields;
  const { stage, part } = createStage(url(`/media/${challenge.token}`), strings.picture, design);
  const slider = h("input", {
    id: "slider",
    part: "slider",
    type: "range",
    max,
    value: 0,
    "aria-describedby": "status",
  });

  const get = (): number => slider.valueAsNumber;
  const set = (steps: number): void => {
    const count = max + 1;
    slider.valueAsNumber = design.wraps ? ((Math.round(steps) % count) + count) % count : Math.round(steps);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const update = (): void => {
    design.place(part.style, get());
    if (design.describe) slider.setAttribute("aria-valuetext", design.describe(get()));
  };
  // No puzzle starts out solved, so a slider at its start has not been answered.
  const answer = (): string => (get() === 0 ? "" : slider.value);
  const send = (): void => (answer() ? submit(answer()) : slider.focus());

  slider.oninput = update;
  slider.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    send();
  };
  // Safari on iOS does not move a slider whose track is tapped.
  slider.onclick = ({ clientX, detail }) => {
    const box = slider.getBoundingClientRect();
    const stepWidth = (slider.offsetWidth - HANDLE_WIDTH) / max;
    const tapped = (((clientX - box.left) / box.width) * slider.offsetWidth - HANDLE_WIDTH / 2) / stepWidth;
    if (detail && Math.abs(tapped - get()) * stepWidth > HANDLE_WIDTH / 2) set(Math.max(0, Math.min(max, tapped)));
  };
  followPointer(stage, width, design, { get, set });

  const stepButton = (direction: number, key: string, usual: string, drawing: string): HTMLElement => {
    const label = textOf(strings, challenge.kind + key) ?? usual;
    return button({ part: "step", "aria-label": label, title: label }, () => set(get() + direction), icon(drawing));
  };
  const steps = [stepButton(-1, "Back", back, design.icons[0]), stepButton(1, "Forward", forward, design.icons[1])];
  stage.style.aspectRatio = `${width}/${height}`;
  update();
  addStyles(STYLES);
  root.append(
    h("label", { for: "slider", part: "prompt", dir: "auto" }, challenge.prompt),
    // Picture, slider and arrows run left to right in every language.
    h("div", { class: "puzzle", dir: "ltr" }, stage, slider),
    h(
      "div",
      { class: "row" },
      h("div", { class: "row", dir: "ltr" }, ...steps),
      button({ part: "button", class: "main" }, send, strings.check),
    ),
  );
  return { answer };
}

/** The picture is fetched once: a second `<img>` could count against the visitor's rate limit. */
function createStage(src: string, alt: string, design: PuzzleDesign): { stage: HTMLElement; part: HTMLElement } {
  const [left, top, width, height] = design.part;
  const picture = h("img", { src, alt });
  const part = h("canvas", { part: "piece", width, height, "aria-hidden": "true" });
  picture.onload = () => part.getContext("2d")?.drawImage(picture, -left, -top);
  Object.assign(part.style, {
    left: percent(left, design.fields.width),
    top: percent(top, design.fields.height),
    width: percent(width, design.fields.width),
    height: percent(height, design.fields.height),
  });
  return { stage: h("div", { class: "stage", part: "puzzle" }, picture, part), part };
}
