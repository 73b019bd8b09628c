import { failure } from "./api.ts";
import { Controller } from "./controller.ts";
import type { Strings } from "./strings.ts";
import { SubmitGuard } from "./submit-guard.ts";

// Servers import this module too, when they render a page.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

const RESTARTING = ["action", "endpoint", "sitekey", "mode", "lang", "form"];

/** `<postern-captcha>`: gets a challenge solved, and puts the pass into its form. */
export class PosternCaptcha extends Base {
  static readonly formAssociated = true;
  static readonly observedAttributes = [...RESTARTING, "name", "strings"];

  readonly #widget = new Controller(this);
  readonly #guard = new SubmitGuard({
    ready: () => {
      this.#widget.link.attach();
      return this.#disabled || this.getResponse() !== "";
    },
    prepare: async () => (await this.#widget.obtainPass(this.#widget.settings.mode === "invisible")) !== "",
    rearm: () => this.reset(),
  });
  #connection: AbortController | undefined;
  #running = false;
  #disabled = false;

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
    return this.#widget.link.form;
  }

  /** The pass, or "" while there is none. */
  getResponse(): string {
    return this.#widget.pass;
  }

  /** Starts the check if need be, and resolves with the pass. Rejects, with a `reason`, if none can be had. */
  async execute(): Promise<string> {
    const pass = this.#running && (await this.#widget.obtainPass(true));
    if (pass) return pass;
    const cause = this.#widget.flow.cause ?? failure("missing");
    throw Object.assign(new Error(this.#widget.explain(cause)), { reason: cause.reason });
  }

  /** Drops any pass and starts again, or goes on with a pass that the server has renewed. */
  reset(renewed?: { pass: string; expiresIn: number }): void {
    const { flow, settings } = this.#widget;
    this.#guard.forget();
    if (renewed?.pass) flow.adopt(renewed);
    else if (this.#running && !this.#disabled && !settings.manual && settings.mode === "inline") flow.load();
    else flow.stop();
  }

  /** @internal */
  connectedCallback(): void {
    // Set before the element was upgraded, the property would hide the accessor.
    const early = Object.getOwnPropertyDescriptor(this, "strings");
    if (early && Reflect.deleteProperty(this, "strings")) this.strings = early.value;
    const renewed = this.#renderedPass();
    this.#connect();
    if (this.#running) return;
    this.#running = true;
    this.reset(renewed);
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#widget.link.detach();
    // A move is a removal and an insertion in one go, and keeps the challenge.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#running = false;
      this.reset();
    });
  }

  /** @internal */
  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (!this.#running || !this.isConnected || before === after) return;
    if (RESTARTING.includes(name)) {
      this.#connect();
      this.reset();
    } else this.#widget.render();
  }

  /** @internal */
  formResetCallback(): void {
    if (!this.#widget.settings.manual) this.reset();
  }

  /** @internal */
  formDisabledCallback(disabled: boolean): void {
    const { frame, link, flow } = this.#widget;
    this.#disabled = frame.disabled = link.disabled = disabled;
    if (!disabled && flow.state === "idle") this.reset();
  }

  /** Takes the pass that the server rendered, once: a snapshot or a page from the history holds a spent one. */
  #renderedPass(): { pass: string; expiresIn: number } | undefined {
    const expiresIn = Number(this.getAttribute("pass-expires-in"));
    const pass = this.querySelector("input")?.value;
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    this.removeAttribute("pass-expires-in");
    return expiresIn && pass && visit?.type !== "back_forward" ? { pass, expiresIn } : undefined;
  }

  #connect(): void {
    this.#connection?.abort();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    const { link, flow, settings } = this.#widget;
    this.#widget.loadLanguage(signal);
    document.addEventListener("visibilitychange", () => document.hidden || flow.checkExpiry(), { signal });
    if (settings.manual) return;
    link.attach();
    addEventListener("pageshow", (event) => event.persisted && this.reset(), { signal });
    if (!link.form) return;
    this.#guard.watch(link.form, signal);
    const begin = (): unknown =>
      settings.mode === "invisible" && flow.state === "idle" && !this.#disabled && flow.load();
    for (const type of ["focusin", "input"]) link.form.addEventListener(type, begin, { signal });
  }
}
