import { button, h, icon } from "./dom.ts";
import type { State } from "./flow.ts";
import type { Strings } from "./strings.ts";
import { STYLES } from "./styles.ts";

const TICK = "M4 12.5l5.5 5.5L20 6.5";
const REFRESH = "M20 12a8 8 0 1 1-2.6-5.9M18 2v4.5h-4.5";

let sheet: CSSStyleSheet | undefined;

/** What the widget shows around a view: the box, the status line and its buttons. */
export class Frame {
  readonly status = h("p", { id: "status", part: "status", role: "status", tabindex: -1 });
  readonly #view = h("div", { class: "view", part: "view", hidden: "" });
  readonly #others = h("div", { class: "row others" });
  readonly #refresh: HTMLButtonElement;
  readonly #box: HTMLElement;
  readonly #root: ShadowRoot;

  constructor(root: ShadowRoot, onRefresh: () => void) {
    // A constructed sheet needs no allowance in a Content Security Policy.
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLES);
    }
    root.adoptedStyleSheets = [sheet];
    this.#root = root;
    this.#refresh = button({ part: "refresh" }, onRefresh, icon(REFRESH));
    const bar = h("div", { class: "row bar" }, icon(TICK), this.status, this.#refresh);
    this.#box = h("div", { part: "box", role: "group" }, this.#view, bar, this.#others);
    root.replaceChildren(this.#box);
  }

  /** The control that the visitor should use next. */
  get target(): HTMLElement {
    const control = this.#view.hidden ? null : this.#view.querySelector<HTMLElement>("input,button");
    return control ?? (this.#refresh.hidden ? this.status : this.#refresh);
  }

  conceal(hidden: boolean): void {
    this.#box.hidden = hidden;
  }

  /** Offers the other kinds. */
  offer(kinds: string[], strings: Strings, onChoose: (kind: string) => void): void {
    const label = (kind: string): string => (strings as Record<string, string>)[kind] ?? kind;
    this.#others.replaceChildren(
      ...kinds.map((kind) => button({ part: "alternative" }, () => onChoose(kind), label(kind))),
    );
  }

  /** Shows a state. `draw` replaces the view; without it the old one stays while a new one loads. */
  show(state: State, strings: Strings, problem: string | undefined, draw?: (root: HTMLElement) => void): void {
    const focused = this.#root.activeElement;
    const closed = state === "idle" || state === "solved" || state === "error";
    if (draw || closed) this.#view.replaceChildren();
    draw?.(this.#view);
    this.#view.hidden = !this.#view.firstChild;

    this.#others.hidden = closed || !this.#others.firstChild;
    this.#box.className = `box ${state}`;
    this.#box.ariaLabel = strings.label;
    this.status.textContent = problem ?? (state in strings ? strings[state as keyof Strings] : "");
    this.status.className = problem ? "problem" : "";
    this.#refresh.hidden = state === "solved";
    this.#refresh.title = this.#refresh.ariaLabel = state === "error" ? strings.retry : strings.refresh;
    if (focused && (draw || closed || !focused.isConnected)) this.target.focus();
  }
}
