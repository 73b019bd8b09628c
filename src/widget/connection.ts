import { failed } from "./api.ts";
import type { Controller } from "./controller.ts";
import { callForm } from "./form.ts";
import { observeRequests } from "./pass-watch.ts";

/** The widgets that have entered the page during the present task. */
const arrivals = new Set<Connection>();

/** What a widget listens to in its page, and what happens when it is moved, morphed or replaced. */
export class Connection {
  readonly #element: HTMLElement;
  readonly #widget: Controller;
  #listeners: AbortController | undefined;
  /** The attributes that say what a pass is for. */
  #purpose = "";
  /** The other attributes that the listeners depend on. */
  #setup = "";

  constructor(element: HTMLElement, widget: Controller) {
    this.#element = element;
    this.#widget = widget;
  }

  open(): void {
    const widget = this.#widget;
    const moved = widget.running;
    widget.running = true;
    if (moved) this.update();
    this.#listen();
    if (moved) return;
    if (!widget.flow.pass) widget.restart();
    arrivals.add(this);
    setTimeout(() => arrivals.delete(this));
  }

  close(): void {
    const widget = this.#widget;
    this.#listeners?.abort();
    widget.link.detach();
    // A move is a removal and an insertion in one go, and keeps the challenge.
    queueMicrotask(() => {
      if (this.#element.isConnected) return;
      const { pass, cheap } = widget.flow;
      const successor = [...arrivals].find((other) => other !== this && other.#purpose === this.#purpose);
      if (!cheap && successor && !widget.settings.manual) successor.#inherit(pass);
      widget.running = false;
      widget.restart();
    });
  }

  /** Follows any change of the attributes. A pass is kept unless it is now for something else. */
  update(): void {
    const widget = this.#widget;
    const [purpose, setup] = this.#attributes();
    const outdated = purpose !== this.#purpose;
    if (!widget.running || !this.#element.isConnected || (!outdated && setup === this.#setup)) return;
    this.#listen();
    if (outdated || !widget.flow.pass) widget.restart();
  }

  #attributes(): string[] {
    const valuesOf = (...names: string[]): string => names.map((name) => this.#widget.settings.get(name)).join();
    return [valuesOf("action", "endpoint", "sitekey"), valuesOf("mode", "lang", "form")];
  }

  /** Takes over the pass of the widget that this one replaces, if the gate says that it is unspent. */
  async #inherit(pass: string): Promise<void> {
    const { flow, watch } = this.#widget;
    const { signal } = this.#listeners as AbortController;
    const reply = await this.#widget.askStatus(pass, signal);
    if (failed(reply) || flow.pass || signal.aborted) return;
    flow.adopt({ pass, expiresIn: reply.expiresIn });
    watch.noteRead();
  }

  #listen(): void {
    this.#listeners?.abort();
    this.#listeners = new AbortController();
    [this.#purpose, this.#setup] = this.#attributes();
    const widget = this.#widget;
    const { link, flow, settings, guard, watch } = widget;
    const { signal } = this.#listeners;
    const on = <Type extends Event>(target: EventTarget, type: string, listener: (event: Type) => unknown): void =>
      target.addEventListener(type, listener as (event: Event) => void, { capture: true, signal });

    widget.loadLanguage(signal);
    widget.repair();
    on(document, "visibilitychange", () => document.hidden || flow.checkExpiry());
    if (settings.manual) return;

    const morphs = new MutationObserver(() => widget.repair());
    morphs.observe(link.holder, { childList: true });
    morphs.observe(this.#element, { childList: true, attributes: true });
    signal.addEventListener("abort", () => morphs.disconnect());
    const requestFinished = (): void => {
      guard.doublePress.requestFinished();
      watch.requestFinished();
    };
    observeRequests(settings.url("").href.split("?")[0], requestFinished, signal);
    // Going back, Chromium restores what was typed only if the form's first fields are those that it had on leaving.
    on(window, "pagehide", () => {
      link.detach();
      morphs.takeRecords();
    });
    on<PageTransitionEvent>(window, "pageshow", ({ persisted }) => {
      if (!persisted) return;
      link.attach();
      guard.doublePress.forget();
      watch.noteRead();
      requestFinished();
    });

    const { form } = link;
    if (!form) return;
    const root = callForm(form, "getRootNode");
    guard.listen(form, (type, listener) => on(root, type, listener));
    on<FormDataEvent>(root, "formdata", ({ target, formData }) => {
      if (target !== form) return;
      widget.repair();
      link.complete(formData);
      widget.noteRead();
    });
    for (const type of ["focusin", "input"]) {
      on(root, type, ({ target }) => {
        if (!callForm(form, "contains", target as Node) && (target as HTMLInputElement).form !== form) return;
        if (type === "input") guard.doublePress.forget();
        if (settings.mode === "invisible" && flow.state === "idle" && !widget.disabled) flow.load();
      });
    }
  }
}
