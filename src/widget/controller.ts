import { presentationOfIssued } from "../core/presentation-compat.ts";
import { call, type Failure, failed, failure, requestOf, type Solved, type WidgetChallenge } from "./api.ts";
import { drawView } from "./draw-view.ts";
import { Flow } from "./flow.ts";
import { FormLink } from "./form-link.ts";
import { Frame } from "./frame.ts";
import { PassWatch } from "./pass-watch.ts";
import { sceneOf } from "./scene.ts";
import { Settings } from "./settings.ts";
import { describe, ENGLISH, loadWording, type Strings, type Wording } from "./strings.ts";
import { SubmitGuard } from "./submit-guard.ts";
import type { View, ViewHandle } from "./view.ts";
import { loadView } from "./views/index.ts";

/** Milliseconds of work after which the other kinds are offered. */
const SLOW_AFTER = 4000;

/** Runs one widget: joins its flow to its frame, its views and its form. */
export class Controller {
  readonly settings: Settings;
  readonly link: FormLink;
  readonly frame: Frame;
  readonly flow = new Flow({
    fetchChallenge: (kind, signal) => this.#fetchChallenge(kind, signal),
    sendAnswer: (token, answer, signal) => {
      const filled = this.link.filledTrap;
      const trap = filled && { [filled[0]]: filled[1][0] };
      return this.#call<Solved>(this.settings.url("/solve"), signal, { ...trap, token, answer });
    },
    manual: () => this.settings.manual,
    inUse: () => !document.hidden || this.watch.sent,
    changed: () => this.#changed(),
    expired: () => this.emit("expired"),
  });
  readonly guard: SubmitGuard = new SubmitGuard(this);
  readonly watch: PassWatch = new PassWatch(this);
  /** Whether the element is in a document, or is only being moved. */
  running = false;
  /** Whether the element or its fieldset is disabled. */
  disabled = false;
  /** Text that the page's script has replaced. */
  strings: Partial<Strings> = {};
  readonly #element: HTMLElement;
  readonly #internals: ElementInternals;
  readonly #waiters = new Set<() => void>();
  #language = ENGLISH;
  #loading: Promise<void> | undefined;
  /** The view for the newest challenge. */
  #loadedView: View | undefined;
  #view: ViewHandle | undefined;
  #drawn: WidgetChallenge | undefined;
  /** What was found in the last trap. It goes into the next, for the gate to see. */
  #trapValue: string | undefined;
  #slow = false;
  /** The element's `state` attribute. */
  #state = "idle";

  constructor(element: HTMLElement) {
    this.#element = element;
    this.#internals = element.attachInternals();
    this.settings = new Settings(element);
    this.link = new FormLink(element, () => this.noteRead());
    this.frame = new Frame(element.attachShadow({ mode: "open", delegatesFocus: true }), {
      start: () => setTimeout(() => this.advance()),
      refresh: () => this.flow.load(),
      choose: (kind) => this.flow.choose(kind),
    });
    for (const type of ["input", "click"]) this.frame.view.addEventListener(type, () => this.#validate());
    // The picture or sound of any view. The event does not bubble.
    const mediaFailed = (): void => {
      if (this.flow.state !== "ready") return;
      this.flow.cause = failure("mediaFailed");
      this.render();
    };
    this.frame.view.addEventListener("error", mediaFailed, true);
  }

  /** The pass, if it is still good. */
  get pass(): string {
    this.flow.checkExpiry();
    return this.link.filledTrap ? "" : this.flow.pass;
  }

  /** Whether the form can be sent without a pass: it holds an answer, and any wait for that is over. */
  get answerInForm(): boolean {
    return !!this.#tokenOfAnswerInForm && this.flow.waitLeft <= 0;
  }

  /** Whether nothing can be done until the visitor answers or ticks the box. */
  get awaitsVisitor(): boolean {
    const { state, interactive } = this.flow;
    const unanswered = state === "ready" && interactive && !this.#view?.answer?.();
    return unanswered || (state === "idle" && this.settings.mode === "checkbox");
  }

  /** An answer that lies in the form needs no pass, so it counts even if a script sends that without warning. */
  get #tokenOfAnswerInForm(): string {
    const { state, presentation, challenge } = this.flow;
    return (state === "ready" && presentation.inForm && challenge?.token) || "";
  }

  /** Whether the token may have been spent. A script that submits again without having read it cannot have used it. */
  inDoubt(pressed: boolean): boolean {
    return this.watch.read || (pressed && this.watch.sent);
  }

  noteRead(): void {
    if (this.settings.manual) return;
    if (this.link.form) this.guard.noteRead(this.link.form);
    this.watch.noteRead();
  }

  /** Asks the gate whether a token is still good. */
  askStatus(token: string, signal: AbortSignal): Promise<{ expiresIn: number } | Failure> {
    return this.#call(this.settings.url("/status"), signal, { token });
  }

  /** Drops the pass. An inline widget starts on the next; with `eager`, so does an invisible one. */
  restart(eager = false): void {
    const { mode, manual } = this.settings;
    const starts = mode === "inline" || (eager && mode === "invisible");
    if (starts && this.running && !this.disabled && !manual) this.flow.load();
    else this.flow.stop();
  }

  /** Takes over a pass that the server has rendered, and puts back what a script that morphs the page has removed. */
  repair(): void {
    const element = this.#element;
    const expiresIn = Number(this.settings.get("pass-expires-in"));
    const pass = expiresIn && element.querySelector<HTMLInputElement>(":scope>input")?.value;
    if (!this.settings.manual) this.link.attach();
    if (pass) {
      element.removeAttribute("pass-expires-in");
      this.flow.adopt({ pass, expiresIn });
      // A page from a cache or from the history holds a spent one.
      this.noteRead();
    }
    if (element.getAttribute("state") !== this.#state) element.setAttribute("state", this.#state);
  }

  loadLanguage(signal: AbortSignal): void {
    const { settings } = this;
    this.#loading = loadWording(settings.locale, settings.url("/strings"), signal).then((wording) => {
      if (signal.aborted) return;
      this.#language = wording;
      this.render();
    });
  }

  /** Does whatever can be done towards a pass without the visitor. */
  advance(): void {
    const { flow } = this;
    if (flow.state === "ready") this.#sendEntered();
    else if (flow.state === "solved" && this.link.filledTrap) {
      // The server would refuse the form. Told now, it asks for more instead, and nothing typed is lost.
      this.#trapValue = this.link.filledTrap[1];
      flow.load();
    } else if (flow.state === "idle" || flow.state === "error") flow.load();
  }

  /** Resolves with the pass, or with "" at an error or a reset. Unless `patient`, also once the visitor is needed. */
  obtainPass(patient: boolean): Promise<string> {
    const { flow } = this;
    flow.checkExpiry();
    this.advance();
    return this.#when(() => {
      const needsVisitor = flow.state === "ready" && flow.interactive;
      if (!this.settings.manual && (needsVisitor || flow.state === "error")) this.frame.target.focus();
      if (flow.state === "ready" && !needsVisitor) this.#sendEntered();
      if (needsVisitor ? patient : /loading|ready|checking/.test(flow.state)) return false;
      if (needsVisitor && !flow.cause) flow.cause = failure("missing");
      this.render();
      return true;
    });
  }

  /** Resolves with the pass whenever there is one, whatever errors come first, or with "" at a reset. */
  nextPass(): Promise<string> {
    return this.#when(() => /solved|idle/.test(this.flow.state));
  }

  /** Resolves with the pass, or "", once a condition holds. It is tested now and at each change. */
  #when(holds: () => boolean): Promise<string> {
    return new Promise((resolve) => {
      const test = (): void => {
        if (!holds()) return;
        this.#waiters.delete(test);
        resolve(this.flow.pass);
      };
      this.#waiters.add(test);
      test();
    });
  }

  explain(cause: Failure): string {
    return describe(cause, this.wording().strings, this.ownStrings());
  }

  render(): void {
    const { flow, settings } = this;
    this.frame.show(sceneOf(flow, settings, this.wording(), this.ownStrings(), this.#slow));
    const token = flow.pass || this.#tokenOfAnswerInForm;
    this.link.setToken(settings.get("name") ?? "captcha_token", token || flow.outgoing);
    this.watch.follow(token);
    this.#validate();
  }

  /** The text that the page has replaced. */
  ownStrings(): Partial<Strings> {
    return { ...this.settings.strings, ...this.strings };
  }

  wording(): Wording {
    return { ...this.#language, strings: { ...this.#language.strings, ...this.ownStrings() } };
  }

  #call<Reply extends object>(url: URL, signal: AbortSignal, payload?: object): Promise<Reply | Failure> {
    const csrf = this.link.fieldValue(this.settings.get("csrf-field") ?? "captcha_csrf");
    return call<Reply>(url, signal, requestOf(payload, csrf, this.settings.get("credentials") === "include"));
  }

  /** Settles only once the challenge's view and the visitor's language are there too. */
  async #fetchChallenge(kind: string | undefined, signal: AbortSignal): Promise<WidgetChallenge | Failure> {
    const reply = await this.#call<WidgetChallenge>(this.settings.challengeUrl(kind), signal);
    const view = failed(reply) ? undefined : await loadView(reply.kind, presentationOfIssued(reply));
    await this.#loading;
    if (!signal.aborted) this.#loadedView = view;
    return reply;
  }

  #sendEntered(): void {
    const answer = this.#view?.answer?.();
    if (answer) this.flow.answer(answer);
  }

  #validate(): void {
    const { mode, manual } = this.settings;
    const valueMissing = !manual && mode !== "invisible" && this.awaitsVisitor;
    this.#internals.setValidity({ valueMissing }, this.wording().strings.missing, this.frame.target);
  }

  #changed(): void {
    const { state, challenge, pass, cause } = this.flow;
    // A pass needs none of the fields that its challenge had.
    if (state !== "ready" && state !== "checking") this.link.removeFields();
    this.frame.keepingFocus(() => {
      if (state === "ready" && challenge && challenge !== this.#drawn) this.#draw(challenge);
      this.render();
    });
    const { interactive } = this.flow;
    this.#state = state === "ready" && !interactive && !this.#view ? "working" : state;
    this.#element.setAttribute("state", this.#state);
    this.emit("state", { state: this.#state, reason: cause?.reason });
    if (state === "solved") this.emit("solved", { pass });
    if (state === "error" && cause) this.emit("error", { reason: cause.reason, message: this.explain(cause) });
    for (const test of [...this.#waiters]) test();
    // No submit will come to send a hidden check's answer.
    if (this.settings.manual && state === "ready" && !interactive) this.#sendEntered();
  }

  #draw(challenge: WidgetChallenge): void {
    const { flow, link } = this;
    const { signal } = flow;
    link.setTrap(challenge.trap, this.#trapValue);
    signal.addEventListener("abort", () => link.setTrap());
    this.#drawn = challenge;
    this.#trapValue = undefined;
    this.#slow = false;
    this.#view = drawView(this, this.#loadedView, challenge);
    flow.interactive = this.frame.view.hasChildNodes();
    if (flow.interactive) flow.outgoing = "";
    setTimeout(() => {
      if (signal.aborted) return;
      this.#slow = flow.computing;
      this.render();
    }, SLOW_AFTER);
  }

  emit(type: string, detail: object = {}): void {
    this.#element.dispatchEvent(new CustomEvent(`postern-${type}`, { detail, bubbles: true, composed: true }));
  }
}
