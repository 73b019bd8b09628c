import { h } from "./dom.ts";

// The data attributes are the opt-outs of 1Password, LastPass, Bitwarden and Dashlane.
const LEFT_ALONE = {
  tabindex: -1,
  autocomplete: "off",
  "data-1p-ignore": "",
  "data-lpignore": "true",
  "data-bwignore": "",
  "data-form-type": "other",
};

/** The nearest form, looking out through shadow roots. */
function formOf(element: Element): HTMLFormElement | null {
  const id = element.getAttribute("form");
  const root = element.getRootNode() as Document | ShadowRoot;
  const named = id && root.getElementById(id);
  const form = named instanceof HTMLFormElement ? named : element.closest("form");
  return form ?? (root instanceof ShadowRoot ? formOf(root.host) : null);
}

/** An id that leads to this very form. One that has none, or a copy of one of ours, is given a new one. */
function idOf(form: HTMLFormElement): string | undefined {
  const id = form.getAttribute("id");
  const unique = id && (form.getRootNode() as Document).querySelectorAll(`[id="${CSS.escape(id)}"]`).length === 1;
  if (unique) return id;
  if (id && !id.startsWith("postern-")) return undefined;
  const fresh = `postern-${Math.random().toString(36).slice(2)}`;
  form.setAttribute("id", fresh);
  return fresh;
}

/** A widget's fields in its form. They are real inputs, because many form libraries overlook custom elements. */
export class FormLink {
  form: HTMLFormElement | null = null;
  #owner: string | undefined;
  readonly #element: Element;
  readonly #token = h("input", { type: "hidden" });
  readonly #box = h("fieldset", { "data-postern": "", hidden: "" }, this.#token);

  constructor(element: Element) {
    this.#element = element;
  }

  /** Finds the form and puts the fields into it. Safe to repeat, as after a script has morphed the page. */
  attach(): void {
    const element = this.#element;
    this.form = formOf(element);
    const parent = !this.form || this.form.contains(element) ? element : this.form;
    // A restored snapshot brings stale fields, and a parsed one brings the no-script fields to life.
    for (const stale of [
      ...element.querySelectorAll("noscript"),
      ...parent.querySelectorAll(":scope>[data-postern]"),
    ]) {
      if (stale !== this.#box) stale.remove();
    }
    if (this.#box.parentNode !== parent) parent.append(this.#box);
    this.#owner = this.form ? idOf(this.form) : undefined;
    for (const field of this.#box.children) this.#associate(field);
  }

  detach(): void {
    this.#box.remove();
  }

  set disabled(disabled: boolean) {
    this.#box.disabled = disabled;
  }

  /** The value of one of the page's own fields. */
  fieldValue(name: string): string | undefined {
    return (this.form ?? document).querySelector<HTMLInputElement>(`[name="${CSS.escape(name)}"]`)?.value;
  }

  setToken(name: string, value: string): void {
    Object.assign(this.#token, { name, value });
  }

  /** A text field that is never shown, focused, announced or autofilled, until `signal` aborts. */
  addField(name: string, value: string | undefined, signal: AbortSignal): HTMLInputElement {
    const field = h("input", { name, value, ...LEFT_ALONE });
    this.#associate(field);
    this.#box.append(field);
    signal.addEventListener("abort", () => field.remove());
    return field;
  }

  /**
   * Going back, Chromium restores what was typed only if the form's first fields have the names that they had.
   * It leaves those with a `form` attribute out of that comparison, so ours cannot cost the visitor their input.
   */
  #associate(field: Element): void {
    if (this.#owner) field.setAttribute("form", this.#owner);
    else field.removeAttribute("form");
  }
}
