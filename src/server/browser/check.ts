import { h } from "../../widget/dom.ts";
import type { PosternCaptcha } from "../../widget/index.ts";
import { showInDialog } from "./dialog.ts";
import { endpointFor, loadSite } from "./server.ts";

/** `reason` is the widget's, or `closed` if the visitor closed the dialog, or `reset` if the page gave up. */
export type CheckError = Error & { reason: string };

export interface CheckOptions {
  sitekey: string;
  /** `box` is a checkbox. `quiet` appears in place when it needs the visitor, and `invisible` in a dialog. */
  display: "box" | "quiet" | "invisible";
  /** Attributes of the widget. Theme, size and language default to the site's. */
  attributes: Record<string, string | undefined>;
  cdata?: string;
  /** The vendor's form fields, which get the pass. */
  fields: (HTMLInputElement | HTMLTextAreaElement)[];
  solved(pass: string): void;
  expired(pass: string): void;
  failed(error: CheckError): void;
  /** The visitor is now needed, or no longer. */
  interactive?(open: boolean): void;
  /** A puzzle has run out unanswered, and another has taken its place. */
  timedOut?(): void;
}

interface Order {
  action: string | undefined;
  promise: Promise<string>;
  resolve(pass: string): void;
  reject(error: CheckError): void;
}

const CORNER = "position:fixed;right:14px;bottom:14px;z-index:2147483647";

const errorOf = (reason: string, message: string): CheckError => Object.assign(new Error(message), { reason });

/** One vendor widget: our element, run by hand, with the vendor's fields beside it. */
export class Check {
  /** What goes into the page's container. */
  readonly root = h("div");
  readonly element: PosternCaptcha;
  /** Whether the last pass has run out. */
  expired = false;
  readonly #options: CheckOptions;
  /** Passes that were asked for. They are earned one at a time. */
  #orders: Order[] = [];
  #pass = "";
  #mounted = false;
  #open = false;
  #leaveDialog: (() => void) | undefined;
  #awaitsDocument = false;

  constructor(options: CheckOptions) {
    const { sitekey, display, attributes, cdata, fields } = options;
    this.#options = options;
    const mode = display === "box" ? "checkbox" : "invisible";
    this.element = h("postern-captcha", { manual: "", ...attributes, mode, sitekey, endpoint: endpointFor(cdata) });
    // An invisible check shows nothing there but errors, which must not be lost in a container without room.
    if (display === "invisible") this.element.style.cssText = CORNER;
    if (display === "box") this.root.style.minHeight = "56px";
    this.root.append(...fields);
    this.element.addEventListener("postern-state", ({ detail }) => this.#changed(detail.state, detail.reason));
    this.element.addEventListener("postern-solved", ({ detail }) => this.#solved(detail.pass));
    this.element.addEventListener("postern-expired", () => this.#ranOut());
    this.element.addEventListener("postern-error", ({ detail }) => this.#fail(errorOf(detail.reason, detail.message)));
    this.#mount();
  }

  /** The pass, or "" while there is none. */
  get response(): string {
    return this.#mounted ? this.element.getResponse() : "";
  }

  /** Earns a new pass, or joins the run that is under way. */
  execute(): Promise<string> {
    return this.#orders[0]?.promise ?? this.order();
  }

  /** Earns a pass that no other caller gets. */
  order(action = this.#options.attributes.action): Promise<string> {
    const order = { action } as Order;
    order.promise = new Promise((resolve, reject) => Object.assign(order, { resolve, reject }));
    // Most pages listen to callbacks and drop the promise.
    order.promise.catch(() => {});
    if (this.#orders.push(order) === 1) this.#mounted ? this.#startSoon() : this.#mount();
    return order.promise;
  }

  /** Like `execute`, but waits for a container that is not in the document yet. */
  start(): void {
    this.#awaitsDocument = true;
    if (this.element.isConnected) this.execute();
  }

  reset(): void {
    this.#settle(errorOf("reset", "The check was reset."));
    this.expired = this.#awaitsDocument = false;
    this.#fill("");
    if (this.#mounted) this.element.reset();
  }

  /** Gives up a check that is waiting for the visitor. */
  close(): void {
    if (!this.#open) return;
    this.element.reset();
    this.#fail(errorOf("closed", "The visitor closed the check."));
  }

  remove(): void {
    this.reset();
    this.root.remove();
  }

  async #mount(): Promise<void> {
    const { element } = this;
    const site = await loadSite(this.#options.sitekey).catch(() => null);
    if (this.#mounted) return;
    if (site === null) return this.#fail(errorOf("offline", "The check could not be loaded."));
    for (const [name, value] of Object.entries({ theme: site?.theme, size: site?.size, lang: site?.language })) {
      if (value && !element.hasAttribute(name)) element.setAttribute(name, value);
    }
    customElements.upgrade(element);
    this.#mounted = true;
    // Without an appearance the key is likely wrong, and asking for a challenge brings the server's own words.
    // Not for an invisible check, whose callback would send the form.
    this.#awaitsDocument ||= !site && this.#options.display === "box";
    this.root.prepend(element);
    this.#startSoon();
  }

  /** Not at once: the page may be about to insert the container, and the element may be amid an event. */
  #startSoon(): void {
    const [order] = this.#orders;
    queueMicrotask(() => {
      if (!order || order !== this.#orders[0]) return;
      const { element } = this;
      if (!element.isConnected) return this.#settle(errorOf("reset", "The check is not in the document."));
      this.#awaitsDocument = false;
      if (order.action) element.setAttribute("action", order.action);
      else element.removeAttribute("action");
      this.#fill("");
      if (element.getResponse()) element.reset();
      // The events report the outcome.
      element.execute().catch(() => {});
    });
  }

  #changed(state: string, reason: string | undefined): void {
    if (state === "ready" && reason === "expired" && this.#open) this.#options.timedOut?.();
    if (state === "ready" && this.element.shadowRoot?.querySelector(".open")) this.#setOpen(true);
    if (state !== "idle") return;
    if (this.element.isConnected) {
      if (this.#awaitsDocument) this.execute();
    } else {
      this.#fill("");
      this.#settle(errorOf("reset", "The check has left the document."));
    }
  }

  #setOpen(open: boolean): void {
    if (open === this.#open) return;
    this.#open = open;
    const invisible = this.#options.display === "invisible";
    // Components squeeze the container to nothing for a site key that they take to be invisible.
    const squeezed = this.root.offsetWidth === 0 && this.root.getClientRects().length > 0;
    this.#leaveDialog?.();
    this.#leaveDialog = open && (invisible || squeezed) ? showInDialog(this.element, () => this.close()) : undefined;
    if (invisible) this.element.style.cssText = open ? "" : CORNER;
    this.#options.interactive?.(open);
  }

  #solved(pass: string): void {
    this.expired = false;
    this.#fill(pass);
    this.#orders.shift()?.resolve(pass);
    this.#setOpen(false);
    this.#startSoon();
    this.#options.solved(pass);
  }

  #ranOut(): void {
    const pass = this.#pass;
    this.expired = true;
    this.#fill("");
    this.#options.expired(pass);
  }

  #fail(error: CheckError): void {
    if (error.reason !== "closed") console.warn(`Postern: ${error.message}`);
    this.#settle(error);
    this.#options.failed(error);
  }

  #settle(error: CheckError): void {
    for (const order of this.#orders.splice(0)) order.reject(error);
    this.#setOpen(false);
  }

  #fill(pass: string): void {
    this.#pass = pass;
    // The default too, so that resetting the form does not leave a ticked box without its pass.
    for (const field of this.#options.fields) field.value = field.defaultValue = pass;
  }
}
