import { button, h, icon } from "./dom.ts";
import type { State } from "./flow.ts";
import type { Wording } from "./strings.ts";
import { STYLES } from "./styles.ts";

const TICK = "M4 12.5l5.5 5.5L20 6.5";
const REFRESH = "M20 12a8 8 0 1 1-2.6-5.9M18 2v4.5h-4.5";

interface FrameActions {
  start(): void;
  refresh(): void;
  choose(kind: string): void;
}

/** All that the frame shows at one moment. */
export interface Scene extends Wording {
  state: State;
  status: string;
  isProblem: boolean;
  /** Whether the view is on show. */
  open: boolean;
  checkbox: boolean;
  concealed: boolean;
  alternatives: [kind: string, label: string][];
  /** Pixels to keep free for a challenge that is on its way. */
  reserve: number;
}

const sheets = new Map<string, CSSStyleSheet>();

/** A constructed sheet needs no allowance in a Content Security Policy. All widgets of a page share it. */
function sheetOf(css: string): CSSStyleSheet {
  let sheet = sheets.get(css);
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    sheets.set(css, sheet);
  }
  return sheet;
}

/** What the widget shows around a view: the box, the status line and its controls. */
export class Frame {
  readonly view = h("div", { class: "view", part: "view" });
  readonly progress = h("progress", { part: "progress", value: 0 });
  readonly #status = h("p", { id: "status", part: "status", role: "status", tabindex: -1 });
  readonly #checkbox = h("input", { id: "start", part: "checkbox", type: "checkbox" });
  readonly #label = h("label", { for: "start", part: "label" });
  readonly #others = h("div", { class: "others" });
  readonly #refresh: HTMLButtonElement;
  readonly #box: HTMLElement;
  readonly #root: ShadowRoot;
  readonly #actions: FrameActions;

  constructor(root: ShadowRoot, actions: FrameActions) {
    this.#root = root;
    this.clearView();
    this.#actions = actions;
    this.#checkbox.addEventListener("click", (event) => {
      // The box is ticked by a pass, not by the click.
      event.preventDefault();
      actions.start();
    });
    this.#refresh = button({ part: "refresh" }, actions.refresh, icon(REFRESH));
    const text = h("div", { class: "text" }, this.#label, this.#status);
    const mark = h("span", { class: "mark" }, icon(TICK));
    const bar = h("div", { class: "row bar" }, this.#checkbox, mark, text, this.#others, this.#refresh);
    this.#box = h("div", { part: "box", role: "group" }, this.view, bar, this.progress);
    root.replaceChildren(this.#box);
  }

  /** The control that the visitor should use next. */
  get target(): HTMLElement {
    const control = !this.view.hidden && this.view.querySelector<HTMLElement>("input,button,select,[tabindex]");
    return control || ([this.#refresh, this.#checkbox].find(({ hidden }) => !hidden) ?? this.#status);
  }

  set disabled(disabled: boolean) {
    this.#box.inert = disabled;
  }

  addStyles(css: string): void {
    this.#root.adoptedStyleSheets = [...this.#root.adoptedStyleSheets, sheetOf(css)];
  }

  /** Removes the last view's elements and styles. */
  clearView(): void {
    this.view.replaceChildren();
    this.#root.adoptedStyleSheets = [sheetOf(STYLES)];
  }

  /** Runs a change, and moves the focus to `target` if the change took it from under the visitor. */
  keepingFocus(change: () => void): void {
    const focused = this.#root.activeElement;
    change();
    if (focused && (!focused.isConnected || focused.closest("[hidden]"))) this.target.focus();
  }

  show({ state, strings, lang, dir, status, open, ...scene }: Scene): void {
    const box = this.#box;
    Object.assign(box, { lang, dir, ariaLabel: strings.label, hidden: scene.concealed });
    box.className = `box ${state}${open ? " open" : ""}`;
    box.style.minHeight = `${scene.reserve}px`;
    this.view.hidden = !open;
    this.progress.ariaLabel = strings.checking;
    this.progress.hidden = open || (state !== "ready" && state !== "checking");

    this.#checkbox.hidden = this.#label.hidden = open || !scene.checkbox;
    this.#checkbox.checked = state === "solved";
    this.#label.textContent = strings.start;
    // Setting the same text again would make a screen reader repeat it.
    if (this.#status.textContent !== status) this.#status.textContent = status;
    this.#status.className = scene.isProblem ? "problem" : "";
    this.#refresh.hidden = !open && state !== "error";
    this.#refresh.title = this.#refresh.ariaLabel = open ? strings.refresh : strings.retry;
    this.#offer(scene.alternatives);
  }

  #offer(choices: [kind: string, label: string][]): void {
    const others = this.#others;
    others.hidden = choices.length === 0;
    if (others.textContent === choices.map(([, label]) => label).join("")) return;
    others.replaceChildren(
      ...choices.map(([kind, label]) => button({ part: "alternative" }, () => this.#actions.choose(kind), label)),
    );
  }
}
