import { call, type Failure, failed, type Solved, type WidgetChallenge } from "./api.ts";

export type State = "idle" | "loading" | "ready" | "checking" | "solved" | "error";

export interface FlowHost {
  url(path: string, kind?: string): URL;
  csrf(): string | undefined;
  /** The state has changed. `failure` is why a challenge was replaced, or why there is none. */
  changed(failure?: Failure): void;
}

/** The life of one widget's challenges, from loading to a pass. Knows nothing of the page. */
export class Flow {
  state: State = "idle";
  challenge: WidgetChallenge | undefined;
  pass = "";
  readonly #host: FlowHost;
  #run = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #earliest = 0;
  #deadline = Number.POSITIVE_INFINITY;

  constructor(host: FlowHost) {
    this.#host = host;
  }

  /** Aborted once the present challenge is left behind; whatever arrives for it after that is ignored. */
  get signal(): AbortSignal {
    return this.#run.signal;
  }

  stop(): void {
    this.#abandon();
    this.#enter("idle");
  }

  async load(kind?: string, cause?: Failure): Promise<void> {
    const signal = this.#abandon();
    this.#enter("loading");
    const reply = await call<WidgetChallenge>(this.#host.url("", kind), signal, this.#host.csrf());
    if (signal.aborted) return;
    // An alternative that is closed must not strand the visitor while the usual kind is open.
    if (failed(reply)) return kind && reply.message ? this.load(undefined, reply) : this.#enter("error", reply);
    this.challenge = reply;
    this.#earliest = Date.now() + (reply.wait ?? 0) * 1000;
    this.#expireIn(reply.expiresIn);
    this.#enter("ready", cause);
  }

  async answer(answer: string): Promise<void> {
    const { challenge, signal } = this;
    if (this.state !== "ready" || !challenge) return;
    this.#enter("checking");
    // The server's wait is sat out here, so that a quick visitor is not refused for it.
    await new Promise((resolve) => setTimeout(resolve, this.#earliest - Date.now()));
    if (signal.aborted) return;
    const reply = await call<Solved>(this.#host.url("/solve"), signal, this.#host.csrf(), {
      token: challenge.token,
      answer,
    });
    if (signal.aborted) return;
    if (failed(reply)) return this.load(challenge.kind, reply);
    this.pass = reply.pass;
    this.#expireIn(reply.expiresIn);
    this.#enter("solved");
  }

  /** Replaces a challenge or pass that has run out. Timers sleep with the machine, so others call this too. */
  checkExpiry(): void {
    if (Date.now() >= this.#deadline) this.load(this.challenge?.kind, { ok: false, reason: "expired" });
  }

  #expireIn(seconds: number): void {
    // A little early, so that what is sent at the last moment still arrives in time.
    const life = (seconds - Math.min(10, seconds / 5)) * 1000;
    this.#deadline = Date.now() + life;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => document.hidden || this.checkExpiry(), life + 20);
  }

  #abandon(): AbortSignal {
    this.#run.abort();
    this.#run = new AbortController();
    clearTimeout(this.#timer);
    this.#deadline = Number.POSITIVE_INFINITY;
    this.pass = "";
    return this.#run.signal;
  }

  #enter(state: State, failure?: Failure): void {
    this.state = state;
    this.#host.changed(failure);
  }
}
