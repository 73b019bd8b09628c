interface GuardHost {
  /** Whether the form may be sent now. */
  ready(): boolean;
  /** Tries to get ready. Resolves false if the visitor has to act first. */
  prepare(): Promise<boolean>;
  /** The pass has been used. */
  rearm(): void;
}

// Milliseconds after a submit during which the pass stays in the form, and another press is a double click.
const SETTLE_AFTER_SCRIPT = 700;
const SETTLE_AFTER_NAVIGATION = 5000;

/** Holds a form's submit until there is a pass, lets a double click through once, and re-arms afterwards. */
export class SubmitGuard {
  readonly #host: GuardHost;
  #held = false;
  #settling: ReturnType<typeof setTimeout> | undefined;
  #pressedAgain = false;

  constructor(host: GuardHost) {
    this.#host = host;
  }

  watch(form: HTMLFormElement, signal: AbortSignal): void {
    // Capturing at the root runs ahead of the page's own handlers, and a framework's.
    const root = form.getRootNode();
    const options = { capture: true, signal };
    root.addEventListener(
      "submit",
      (event) => event.target === form && this.#onSubmit(form, event as SubmitEvent),
      options,
    );
    const onPress = (): void => {
      this.#pressedAgain = this.#settling !== undefined;
    };
    for (const type of ["click", "keydown"]) root.addEventListener(type, onPress, options);
  }

  forget(): void {
    clearTimeout(this.#settling);
    this.#settling = undefined;
    this.#pressedAgain = false;
  }

  async #onSubmit(form: HTMLFormElement, event: SubmitEvent): Promise<void> {
    const submitter = event.submitter as HTMLButtonElement | null;
    // "Cancel" and "Save draft" skip this control as they skip every other.
    if (submitter?.formNoValidate) return;
    // Without a second press, a second submit is the page's own script carrying on with the first.
    if (!this.#pressedAgain && this.#host.ready()) return this.#settle(event);
    event.preventDefault();
    event.stopImmediatePropagation();
    if (this.#pressedAgain || this.#held) return;

    this.#held = true;
    const ready = await this.#host.prepare();
    // A form cannot be submitted from within its own submit event, and a microtask may still be inside it.
    await new Promise((resolve) => setTimeout(resolve));
    this.#held = false;
    // Through the prototype, because a field can shadow the method.
    if (ready) HTMLFormElement.prototype.requestSubmit.call(form, submitter?.form === form ? submitter : undefined);
  }

  #settle(event: Event): void {
    this.forget();
    this.#settling = setTimeout(() => {
      const time = event.defaultPrevented ? SETTLE_AFTER_SCRIPT : SETTLE_AFTER_NAVIGATION;
      this.#settling = setTimeout(() => this.#host.rearm(), time);
    });
  }
}
