import type { Presentation } from "../core/challenge.ts";
import { presentationOfIssued } from "../core/presentation-compat.ts";
import { type Failure, failed, failure, type Solved, type WidgetChallenge } from "./api.ts";

/** `ready`: a challenge is there, to be answered by the visitor or by a script. */
export type State = "idle" | "loading" | "ready" | "checking" | "solved" | "error";

interface FlowHost {
  fetchChallenge(kind: string | undefined, signal: AbortSignal): Promise<WidgetChallenge | Failure>;
  sendAnswer(token: string, answer: string, signal: AbortSignal): Promise<Solved | Failure>;
  /** Whether a pass that has run out, and a refusal that has, are left for the host to follow up. */
  manual(): boolean;
  changed(): void;
  /** A pass has run out. */
  expired(): void;
}

/** Failures in a row after which a challenge that needs no visitor is not tried again unasked. */
const MAX_SILENT_FAILURES = 3;

/** The life of one widget's challenges, from loading to a pass. Knows nothing of the page. */
export class Flow {
  state: State = "idle";
  challenge: WidgetChallenge | undefined;
  presentation: Presentation = {};
  /** Whether the challenge needs the visitor. Its view decides. */
  interactive = false;
  pass = "";
  /** Why the last challenge was replaced, or why there is none. */
  cause: Failure | undefined;
  readonly #host: FlowHost;
  #run = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #earliest = 0;
  #deadline = Number.POSITIVE_INFINITY;
  #chosen: string | undefined;
  #silentFailures = 0;

  constructor(host: FlowHost) {
    this.#host = host;
  }

  /** Aborted once the present challenge is left behind; whatever arrives for it after that is ignored. */
  get signal(): AbortSignal {
    return this.#run.signal;
  }

  /** Whether a script has to compute the answer, which may take too long on this device. */
  get computing(): boolean {
    const { background, waits, inForm } = this.presentation;
    return !!background && !waits && !inForm;
  }

  stop(): void {
    this.#abandon();
    this.interactive = false;
    this.#enter("idle");
  }

  /** Switches to another kind, and stays with it. */
  choose(kind: string | undefined, cause?: Failure): void {
    this.#chosen = kind;
    this.load(cause);
  }

  async load(cause?: Failure): Promise<void> {
    const signal = this.#abandon();
    this.#enter("loading");
    const reply = await this.#host.fetchChallenge(this.#chosen, signal);
    if (signal.aborted) return;
    if (failed(reply)) {
      // An alternative that is closed must not strand the visitor while the usual kind is open.
      return this.#chosen && reply.message ? this.choose(undefined, reply) : this.#halt(reply);
    }
    this.challenge = reply;
    this.presentation = presentationOfIssued(reply);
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
    const reply = await this.#host.sendAnswer(challenge.token, answer, signal);
    if (signal.aborted) return;
    if (failed(reply)) return this.#retry(reply);
    this.#keep(reply);
  }

  /** Takes over a pass that the server has handed back. */
  adopt(solved: Omit<Solved, "ok">): void {
    this.#abandon();
    this.#keep(solved);
  }

  #keep(reply: Omit<Solved, "ok">): void {
    this.pass = reply.pass;
    this.#silentFailures = 0;
    // Renewing by the waiting route would use up its quota unnoticed.
    if (!this.interactive) this.#chosen = undefined;
    this.#expireIn(reply.expiresIn);
    this.#enter("solved");
  }

  /** The view cannot do its job here, so another kind takes over. `cause` is shown to the visitor. */
  giveUp(cause?: Failure): void {
    const [other] = this.challenge?.alternatives ?? [];
    if (other && !this.#chosen) this.choose(other, cause);
    else this.#halt(cause ?? failure("offline"));
  }

  /** Replaces a challenge or pass that has run out. Timers sleep with the machine, so others call this too. */
  checkExpiry(): void {
    if (Date.now() < this.#deadline) return;
    const hadPass = this.pass !== "";
    const expired = failure("expired");
    // Work that outlasts its token has failed; an unused hidden check has merely grown old.
    if (!hadPass && this.computing) this.#retry(expired);
    else if (hadPass && this.#host.manual()) this.stop();
    else this.load(expired);
    if (hadPass) this.#host.expired();
  }

  #retry(cause: Failure): void {
    if (!this.interactive && ++this.#silentFailures >= MAX_SILENT_FAILURES) this.giveUp();
    else this.load(cause);
  }

  #halt(cause: Failure): void {
    this.#abandon();
    this.#silentFailures = 0;
    this.interactive = false;
    if (cause.retryAfter && !this.#host.manual()) this.#timer = setTimeout(() => this.load(), cause.retryAfter * 1000);
    this.#enter("error", cause);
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

  #enter(state: State, cause?: Failure): void {
    this.state = state;
    this.cause = cause;
    this.#host.changed();
  }
}
