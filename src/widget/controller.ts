import { presentationOfIssued } from "../core/presentation-compat.ts";
import { call, type Failure, failed, failure, requestOf, type Solved, type WidgetChallenge } from "./api.ts";
import { Flow } from "./flow.ts";
import { FormLink } from "./form-link.ts";
import { Frame } from "./frame.ts";
import { sceneOf } from "./scene.ts";
import { Settings } from "./settings.ts";
import { describe, ENGLISH, loadWording, type Strings, textOf, type Wording } from "./strings.ts";
import type { View, ViewHandle } from "./view.ts";
import { loadView } from "./views/index.ts";

/** Milliseconds of work after which the other kinds are offered. */
const PATIENCE = 4000;

/** Runs one widget: joins its flow to its frame, its views and its form. */
export class Controller {
  readonly settings: Settings;
  readonly link: FormLink;
  readonly frame: Frame;
  readonly flow = new Flow({
    fetchChallenge: (kind, signal) => this.#fetchChallenge(kind, signal),
    sendAnswer: (token, answer, signal) => {
      const trap = this.#bait && { [this.#bait.name]: this.#bait.value.slice(0, 1) };
      return this.#call<Solved>(this.settings.url("/solve"), signal, { ...trap, token, answer });
    },
    manual: () => this.settings.manual,
    changed: () => this.#changed(),
    expired: () => this.#emit("expired"),
  });
  /** Text that the page's script has replaced. */
  strings: Partial<Strings> = {};
  readonly #element: HTMLElement;
  readonly #internals: ElementInternals;
  readonly #waiters = new Set<() => void>();
  #wording = ENGLISH;
  #loading: Promise<void> | undefined;
  /** The view for the newest challenge. */
  #loadedView: View | undefined;
  #view: ViewHandle | undefined;
  #bait: HTMLInputElement | undefined;
  #sprung: string | undefined;
  #slow = false;

  constructor(element: HTMLElement) {
    this.#element = element;
    this.#internals = element.attachInternals();
    this.settings = new Settings(element);
    this.link = new FormLink(element);
    this.frame = new Frame(element.attachShadow({ mode: "open", delegatesFocus: true }), {
      start: () => setTimeout(() => this.advance()),
      refresh: () => this.flow.load(),
      choose: (kind) => this.flow.choose(kind),
    });
    for (const type of ["input", "click"]) this.frame.view.addEventListener(type, () => this.#validate());
  }

  /** The pass, if it is still good. */
  get pass(): string {
    this.flow.checkExpiry();
    return this.#bait?.value ? "" : this.flow.pass;
  }

  loadLanguage(signal: AbortSignal): void {
    const { settings } = this;
    this.#loading = loadWording(settings.locale, settings.url("/strings"), signal).then((wording) => {
      if (signal.aborted) return;
      this.#wording = wording;
      this.render();
    });
  }

  /** Does whatever can be done towards a pass without the visitor. */
  advance(): void {
    const { flow } = this;
    if (flow.state === "ready") this.#sendEntered();
    else if (flow.state === "solved" && this.#bait?.value) {
      // The server would refuse the form. Told now, it asks for more instead, and nothing typed is lost.
      this.#sprung = this.#bait.value;
      flow.load();
    } else if (flow.state === "idle" || flow.state === "error") flow.load();
  }

  /** Resolves with the pass, or with "" at an error or a reset. Unless `patient`, also once the visitor is needed. */
  obtainPass(patient: boolean): Promise<string> {
    const { flow } = this;
    flow.checkExpiry();
    this.advance();
    return new Promise((resolve) => {
      const look = (): void => {
        const needsVisitor = flow.state === "ready" && flow.interactive;
        if (!this.settings.manual && (needsVisitor || flow.state === "error")) this.frame.target.focus();
        if (flow.state === "ready" && !needsVisitor) this.#sendEntered();
        if (needsVisitor ? patient : /loading|ready|checking/.test(flow.state)) return;
        this.#waiters.delete(look);
        if (needsVisitor && !flow.cause) flow.cause = failure("missing");
        this.render();
        resolve(flow.pass);
      };
      this.#waiters.add(look);
      look();
    });
  }

  explain(cause: Failure): string {
    return describe(cause, this.#text().strings, this.#own());
  }

  render(): void {
    const { flow, settings } = this;
    this.frame.show(sceneOf(flow, settings, this.#text(), this.#own(), this.#slow));
    // An answer that lies in the form needs no pass, so it counts even if a script sends that without a submit event.
    const direct = (flow.state === "ready" && flow.presentation.inForm && flow.challenge?.token) || "";
    this.link.setToken(settings.get("name") ?? "captcha_token", flow.pass || direct);
    this.#validate();
  }

  #own(): Partial<Strings> {
    return { ...this.settings.strings, ...this.strings };
  }

  #text(): Wording {
    return { ...this.#wording, strings: { ...this.#wording.strings, ...this.#own() } };
  }

  #call<Reply extends object>(url: URL, signal: AbortSignal, payload?: object): Promise<Reply | Failure> {
    const csrf = this.link.fieldValue(this.settings.get("csrf-field") ?? "captcha_csrf");
    return call<Reply>(url, signal, requestOf(payload, csrf, this.settings.get("credentials") === "include"));
  }

  /** Settles only once the challenge's view and the visitor's language are there too. */
  async #fetchChallenge(kind: string | undefined, signal: AbortSignal): Promise<WidgetChallenge | Failure> {
    const reply = await this.#call<WidgetChallenge>(this.settings.challengeUrl(kind), signal);
    const view = failed(reply) ? undefined : await loadView(reply.kind, presentationOfIssued(reply).view);
    await this.#loading;
    if (!signal.aborted) this.#loadedView = view;
    return reply;
  }

  #sendEntered(): void {
    const answer = this.#view?.answer?.();
    if (answer) this.flow.answer(answer);
  }

  #validate(): void {
    const { state, interactive } = this.flow;
    const { mode, manual } = this.settings;
    const unanswered = state === "ready" && interactive && !this.#view?.answer?.();
    const valueMissing = !manual && mode !== "invisible" && (unanswered || (mode === "checkbox" && state === "idle"));
    this.#internals.setValidity({ valueMissing }, this.#text().strings.missing, this.frame.target);
  }

  #changed(): void {
    const { state, challenge, pass, cause } = this.flow;
    if (!this.#bait?.parentNode) this.#bait = undefined;
    this.frame.keepingFocus(() => {
      if (state === "ready" && challenge) this.#draw(challenge);
      this.render();
    });
    const { interactive } = this.flow;
    this.#element.setAttribute("state", state === "ready" && !interactive && !this.#view ? "working" : state);
    this.#emit("state", { state: this.#element.getAttribute("state") });
    if (state === "solved") this.#emit("solved", { pass });
    if (state === "error" && cause) this.#emit("error", { reason: cause.reason, message: this.explain(cause) });
    for (const look of [...this.#waiters]) look();
    // No submit will come to send a hidden check's answer.
    if (this.settings.manual && state === "ready" && !interactive) this.#sendEntered();
  }

  #draw(challenge: WidgetChallenge): void {
    const { flow, frame, link } = this;
    const { signal } = flow;
    // A view may call back at once, or long after its challenge was left behind.
    const whileCurrent =
      <Argument>(action: (argument: Argument) => void) =>
      (argument: Argument): void =>
        queueMicrotask(() => signal.aborted || action(argument));

    if (challenge.trap) this.#bait = link.addField(challenge.trap, this.#sprung, signal);
    this.#sprung = this.#view = undefined;
    this.#slow = false;
    frame.progress.value = 0;
    frame.clearView();
    // Views also pass `fail` as an error handler, so its argument may be anything.
    const fail: (reason?: unknown) => void = whileCurrent((reason) =>
      flow.giveUp(typeof reason === "string" ? failure(reason) : undefined),
    );
    try {
      this.#view = this.#loadedView?.({
        challenge: { ...challenge, prompt: textOf(this.#own(), `${challenge.kind}Prompt`) ?? challenge.prompt },
        root: frame.view,
        strings: this.#text().strings,
        signal,
        url: (path) => this.settings.url(path, { locale: undefined }).href,
        addField: (name, value) => link.addField(name, value, signal),
        addStyles: (css) => signal.aborted || frame.addStyles(css),
        submit: whileCurrent((answer) => flow.answer(answer)),
        fail,
        progress: whileCurrent((progress) => {
          frame.progress.value = progress;
          this.#emit("progress", { progress });
        }),
      });
    } catch (error) {
      reportError(error);
      fail();
    }
    flow.interactive = frame.view.hasChildNodes();
    const offerAlternatives = whileCurrent<void>(() => {
      this.#slow = flow.computing;
      this.render();
    });
    setTimeout(offerAlternatives, PATIENCE);
  }

  #emit(type: string, detail: object = {}): void {
    this.#element.dispatchEvent(new CustomEvent(`postern-${type}`, { detail, bubbles: true, composed: true }));
  }
}
