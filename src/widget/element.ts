import type { Failure } from "./api.ts";
import { Flow } from "./flow.ts";
import { FormLink } from "./form-link.ts";
import { Frame } from "./frame.ts";
import { ENGLISH } from "./strings.ts";
import type { ViewHandle } from "./view.ts";
import { viewFor } from "./views/index.ts";

// Servers import this module too, when they render a page.
const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement);

/** `<postern-captcha>`: shows a challenge, and puts the pass into its form. */
export class PosternCaptcha extends Base {
  readonly #flow = new Flow({
    url: (path, kind) => this.#url(path, kind),
    csrf: () => this.#link?.fieldValue(this.getAttribute("csrf-field") ?? "captcha_csrf"),
    changed: (failure) => this.#render(failure),
  });
  readonly #frame = new Frame(this.attachShadow({ mode: "open" }), () => this.#flow.load(this.#flow.challenge?.kind));
  #connection: AbortController | undefined;
  #link: FormLink | undefined;
  #view: ViewHandle | undefined;
  #answering: Promise<void> | undefined;

  connectedCallback(): void {
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    const host = {
      ready: () => this.getResponse() !== "",
      prepare: () => this.#prepare(),
      rearm: () => this.reset(),
    };
    this.#link = new FormLink(this, host, signal);
    addEventListener("pageshow", (event) => event.persisted && this.reset(), { signal });
    document.addEventListener("visibilitychange", () => document.hidden || this.#flow.checkExpiry(), { signal });
    this.reset();
  }

  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#flow.stop();
  }

  /** The pass, or "" while there is none. */
  getResponse(): string {
    this.#flow.checkExpiry();
    return this.#flow.pass;
  }

  /** Drops any pass and starts again. */
  reset(): void {
    this.#link?.forgetSubmit();
    this.#flow.load();
  }

  async #prepare(again = true): Promise<boolean> {
    const answer = this.#view?.answer?.();
    if (answer) this.#submit(answer);
    await this.#answering;
    if (this.#flow.pass) return true;
    // A trap that something filled for the visitor is gone with the old challenge, so one more try needs nobody.
    if (again && this.#flow.challenge?.hidden) return this.#prepare(false);
    if (!answer && this.#flow.state === "ready") this.#frame.show("ready", ENGLISH, ENGLISH.required);
    this.#frame.target.focus();
    return false;
  }

  #submit(answer: string): void {
    if (this.#flow.state === "ready") this.#answering = this.#flow.answer(answer);
  }

  #url(path: string, kind?: string): URL {
    const url = new URL(this.getAttribute("endpoint") ?? "/captcha", document.baseURI);
    url.pathname = url.pathname.replace(/\/$/, "") + path;
    const theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const query = {
      theme,
      inline: "false",
      action: this.getAttribute("action"),
      kind,
      locale: this.closest("[lang]")?.getAttribute("lang"),
    };
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
    return url;
  }

  #render(failure?: Failure): void {
    const { state, challenge, pass, signal } = this.#flow;
    const strings = ENGLISH;
    const link = this.#link;
    const problem = failure && (failure.message ?? (failure.reason === "expired" ? strings.expired : strings.offline));
    const draw = (root: HTMLElement): void => {
      if (!challenge || !link) return;
      this.#frame.offer(challenge.alternatives, strings, (kind) => this.#flow.load(kind));
      this.#view = viewFor(challenge)({
        challenge,
        root,
        strings,
        signal,
        media: this.#url(`/media/${challenge.token}`).href,
        addField: (name, value) => link.addField(name, value, signal),
        submit: (text) => this.#submit(text),
      });
    };
    this.#frame.show(state, strings, problem, state === "ready" ? draw : undefined);
    // The hidden check needs no pass: its fields are in the form, even if a script sends that without a submit event.
    const direct = state === "ready" && challenge?.hidden ? challenge.token : "";
    link?.setToken(this.getAttribute("name") ?? "captcha_token", pass || direct);
    this.#frame.conceal(!!challenge?.hidden && state !== "error");
    this.setAttribute("state", state);
  }
}
