import { failure } from "./api.ts";
import { Connection } from "./connection.ts";
import { Controller } from "./controller.ts";
import type { Strings } from "./strings.ts";

// Servers import this module too, when they render a page.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

/** `<postern-captcha>`: gets a challenge solved, and puts the pass into its form. */
export class PosternCaptcha extends Base {
  static readonly formAssociated = true;
  static readonly observedAttributes = ["action", "endpoint", "sitekey", "mode", "lang", "form", "name", "strings"];

  readonly #widget = new Controller(this);
  readonly #connection = new Connection(this, this.#widget);

  /** Replacements for any of the widget's text. */
  get strings(): Partial<Strings> {
    return this.#widget.strings;
  }

  set strings(strings: Partial<Strings>) {
    this.#widget.strings = { ...strings };
    this.#widget.render();
  }

  /** The form that gets the pass. */
  get form(): HTMLFormElement | null {
    this.#connection.update();
    return this.#widget.link.form;
  }

  /** The pass, or "" while there is none. */
  getResponse(): string {
    this.#connection.update();
    const { pass } = this.#widget;
    this.#widget.noteRead();
    return pass;
  }

  /**
   * Starts the check if need be, and resolves with a pass that is unspent. Rejects, with a `reason`, if none can be
   * had.
   */
  async execute(): Promise<string> {
    const widget = this.#widget;
    this.#connection.update();
    if (widget.inDoubt(false)) await widget.watch.confirm(false);
    const pass = widget.running && (await widget.obtainPass(true));
    widget.noteRead();
    if (pass) return pass;
    const cause = widget.flow.cause ?? failure("missing");
    throw Object.assign(new Error(widget.explain(cause)), { reason: cause.reason });
  }

  /** Drops any pass and starts again, or goes on with a pass that the server has renewed. */
  reset(renewed?: { pass: string; expiresIn: number }): void {
    this.#connection.update();
    this.#widget.guard.doublePress.forget();
    if (renewed?.pass) this.#widget.flow.adopt(renewed);
    else this.#widget.restart();
  }

  /** @internal */
  connectedCallback(): void {
    // Set before the element was upgraded, the property would hide the accessor.
    const early = Object.getOwnPropertyDescriptor(this, "strings");
    if (early && Reflect.deleteProperty(this, "strings")) this.strings = early.value;
    this.#connection.open();
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#connection.close();
  }

  /** @internal */
  attributeChangedCallback(): void {
    // Not at once: a script that morphs the page may remove attributes that another script then puts back.
    queueMicrotask(() => this.#connection.update());
    if (this.#widget.running) this.#widget.render();
  }

  /** @internal */
  formResetCallback(): void {
    const { flow, guard, settings } = this.#widget;
    if (settings.manual) return;
    guard.held = undefined;
    // React and many pages reset a form after sending it, even if the server refused it without spending the pass.
    if (flow.cheap) this.#widget.restart();
  }

  /** @internal */
  formDisabledCallback(disabled: boolean): void {
    const widget = this.#widget;
    widget.disabled = widget.link.disabled = disabled;
    // A page may disable its whole form while a sending is held, and that sending may need the visitor.
    widget.frame.disabled = disabled && !widget.guard.held;
    if (!disabled && widget.flow.state === "idle") widget.restart();
  }
}
