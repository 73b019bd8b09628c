import { h } from "./dom.ts";
import { callForm, findAll, formOf } from "./form.ts";

// The data attributes are the opt-outs of 1Password, LastPass, Bitwarden and Dashlane.
const LEFT_ALONE = {
  tabindex: -1,
  autocomplete: "off",
  "data-1p-ignore": "",
  "data-lpignore": "true",
  "data-bwignore": "",
  "data-form-type": "other",
};

/** The elements that hold the fields of this page's widgets, as opposed to copies of them. */
const liveBoxes = new WeakSet<Element>();

/** A widget's fields in its form. They are real inputs, because many form libraries overlook custom elements. */
export class FormLink {
  form: HTMLFormElement | null = null;
  /** The element that holds the fields: the widget if it is inside its form, else the form. */
  holder: Element;
  readonly #element: Element;
  readonly #token = h("input", { type: "hidden" });
  // No page has this tag, so a script that morphs the page never turns it into an element of the page's.
  readonly #box = h("postern-fields" as "div", {}, this.#token);
  #trap: HTMLInputElement | undefined;
  #disabled = false;

  /** `onRead` is called whenever a script reads the token's field, as jQuery's `serialize` does. */
  constructor(element: Element, onRead: () => void) {
    this.holder = this.#element = element;
    const token = this.#token;
    liveBoxes.add(this.#box);
    this.#box.style.cssText = "display:none!important";
    // A hidden input's value and default value are one and the same.
    Object.defineProperty(token, "value", {
      get() {
        onRead();
        return token.defaultValue;
      },
      set(value) {
        token.defaultValue = value;
      },
    });
  }

  /** Finds the form and puts the fields into it. Safe to repeat, as after a script has morphed the page. */
  attach(): void {
    const element = this.#element;
    const form = formOf(element);
    const holder = !form || callForm(form, "contains", element) ? element : form;
    // A restored snapshot brings stale fields, and a parsed one brings the no-script fields to life.
    for (const found of [...findAll(element, "noscript,[data-postern]"), ...findAll(holder, "postern-fields")]) {
      if (!liveBoxes.has(found)) found.remove();
    }
    if (this.#box.parentNode !== holder) callForm(holder, "append", this.#box);
    this.form = form;
    this.holder = holder;
  }

  detach(): void {
    this.#box.remove();
  }

  set disabled(disabled: boolean) {
    this.#disabled = disabled;
    for (const field of findAll(this.#box, "*")) field.disabled = disabled;
  }

  /** The value of one of the page's own fields. */
  fieldValue(name: string): string | undefined {
    return findAll(this.form ?? document.documentElement, `[name="${CSS.escape(name)}"]`)[0]?.value;
  }

  setToken(name: string, value: string): void {
    Object.assign(this.#token, { name, value });
  }

  /** A text field that is never shown, focused, announced or autofilled. */
  addField(name: string, value?: string): HTMLInputElement {
    const field = h("input", { name, value, ...LEFT_ALONE });
    field.disabled = this.#disabled;
    return this.#box.appendChild(field);
  }

  /** Removes the fields that a view has added. */
  removeFields(): void {
    for (const field of findAll(this.#box, ":not(:first-child,[form])")) field.remove();
  }

  /** Replaces the trap, a field that only a program would fill. Without a name there is none. */
  setTrap(name?: string, value?: string): void {
    this.#trap?.remove();
    this.#trap = name ? this.addField(name, value) : undefined;
    // It belongs to no form, so that it is not sent while it is empty: a strict schema would refuse it.
    this.#trap?.setAttribute("form", "");
  }

  /** The trap's name and value, if something has filled it. */
  get filledTrap(): [name: string, value: string] | undefined {
    return this.#trap?.value ? [this.#trap.name, this.#trap.value] : undefined;
  }

  /** Completes the data that is being collected from the form. */
  complete(data: FormData): void {
    const { name, defaultValue } = this.#token;
    if (this.#disabled) return;
    // If the page was morphed just now, the data was collected without our field, or with the server's.
    data.set(name, defaultValue);
    if (this.filledTrap) data.set(...this.filledTrap);
  }
}
