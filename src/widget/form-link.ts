import { h } from "./dom.ts";

export interface FormHost {
  /** Whether the form may be sent now. */
  ready(): boolean;
  /** Tries to get ready. Resolves false if that needs the visitor. */
  prepare(): Promise<boolean>;
  /** The pass has been used. */
  rearm(): void;
}

// Milliseconds after a submit during which another is taken for a double click, and the pass stays in the form.
const SETTLE_AFTER_SCRIPT = 500;
const SETTLE_AFTER_NAVIGATION = 5000;

// The data attributes are the opt-outs of 1Password, LastPass, Bitwarden and Dashlane.
const LEFT_ALONE = {
  tabindex: -1,
  autocomplete: "off",
  "data-1p-ignore": "",
  "data-lpignore": "true",
  "data-bwignore": "",
  "data-form-type": "other",
};

/** The nearest form and the element's ancestor in that form's tree, looking out through shadow roots. */
function locate(element: Element): [HTMLFormElement | null, Element] {
  const id = element.getAttribute("form");
  const root = element.getRootNode() as Document | ShadowRoot;
  const named = id && root.getElementById(id);
  const form = named instanceof HTMLFormElement ? named : element.closest("form");
  return form || !(root instanceof ShadowRoot) ? [form, element] : locate(root.host);
}

/** Ties a widget to its form until `signal` aborts: owns the hidden fields, and holds a submit that comes early. */
export class FormLink {
  readonly form: HTMLFormElement | null;
  readonly #token = h("input", { type: "hidden" });
  readonly #box = h("span", { "data-postern": "", hidden: "" }, this.#token);
  readonly #host: FormHost;
  #held = false;
  #sent: ReturnType<typeof setTimeout> | undefined;

  constructor(element: Element, host: FormHost, signal: AbortSignal) {
    const [form, anchor] = locate(element);
    this.form = form;
    this.#host = host;
    // Real inputs, because many form libraries overlook custom elements. A restored snapshot brings stale ones.
    const parent = !form || (anchor === element && form.contains(element)) ? element : form;
    parent.querySelector(":scope>[data-postern]")?.remove();
    parent.append(this.#box);

    // Capturing at the root runs ahead of the page's own handlers, and a framework's.
    const onSubmit = (event: Event): unknown => event.target === form && this.#onSubmit(event as SubmitEvent);
    form?.getRootNode().addEventListener("submit", onSubmit, { capture: true, signal });
    signal.addEventListener("abort", () => {
      this.#box.remove();
      this.forgetSubmit();
    });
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
    this.#box.append(field);
    signal.addEventListener("abort", () => field.remove());
    return field;
  }

  forgetSubmit(): void {
    clearTimeout(this.#sent);
    this.#sent = undefined;
  }

  async #onSubmit(event: SubmitEvent): Promise<void> {
    const { submitter } = event;
    if (!this.#sent && this.#host.ready()) return this.#afterSubmit(event);
    event.preventDefault();
    event.stopImmediatePropagation();
    if (this.#sent || this.#held) return;

    this.#held = true;
    const ready = await this.#host.prepare();
    // A form cannot be submitted from within its own submit event, and a microtask may still be inside it.
    await new Promise((resolve) => setTimeout(resolve));
    this.#held = false;
    if (ready && this.#box.isConnected) {
      HTMLFormElement.prototype.requestSubmit.call(this.form, submitter?.isConnected ? submitter : undefined);
    }
  }

  #afterSubmit(event: Event): void {
    this.#sent = setTimeout(() => {
      const settle = event.defaultPrevented ? SETTLE_AFTER_SCRIPT : SETTLE_AFTER_NAVIGATION;
      this.#sent = setTimeout(() => this.#host.rearm(), settle);
    });
  }
}
