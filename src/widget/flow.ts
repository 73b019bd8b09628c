import type { Presentation } from "../core/challenge.ts";
import { presentationOfIssued } from "../core/presentation-compat.ts";
import { type Failure, failed, failure, type Solved, type WidgetChallenge } from "./api.ts";

/** `ready`: a challenge is there, to be answered by the visitor or by a script. */
export type State = "idle" | "loading" | "ready" | "checking" | "solved" | "error";

interface FlowHost {
  fetchChallenge(kind: string | undefined, signal: AbortSignal): Promise<WidgetChallenge | Failure>;
  sendAnswer(token: string, answer: string, signal: AbortSignal): Promise<Solved | Failure>;
  /** Whether the host, and not the flow, starts again when a pass expires or a refusal's `retryAfter` is over. */
  manual(): boolean;
  /** Whether to renew now what has run out. In a tab that nobody is using, that can wait. */
  inUse(): boolean;
  changed(): void;
  /** A pass has run out. */
  expired(): void;
}

/** Failures in a row after which a challenge that needs no visitor is not tried again unasked. */
const MAX_SILENT_FAILURES = 3;
/** Answers in a row that the gate may call `expired`, as it does when its policy tightens. More mean it is broken. */
const MAX_OUTDATED = 10;

/** The life of one widget's challenges, from loading to a pass. Knows nothing of the page. */
export class Flow {
  state: State = "idle";
  challenge: WidgetChallenge | undefined;
  presentation: Presentation = {};
  /** Whether the challenge needs the visitor. Its view decides. */
  interactive = false;
  pass = "";
  /** False while there is a pass that cost the visitor an answer or a wait. */
  cheap = true;
  /** The pass before, which has a few seconds left, while a script earns the next. */
  outgoing = "";
  /** Why the last challenge was replaced, or why there is none. */
  cause: Failure | undefined;
  /** In the state `error`: the time at which the flow will try again by itself, or 0. */
  retryAt = 0;
  readonly #host: FlowHost;
  #run = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #earliest = 0;
  #deadline = Infinity;
  #chosen: string | undefined;
  #silentFailures = 0;
  #outdated = 0;
  /** The kinds that have failed here or were refused since the last pass. Undefined until one has failed. */
  #ruledOut: string[] | undefined;
  /** Of the refusals of those kinds, the one that ends first. */
  #refusal: Failure | undefined;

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

  /** Milliseconds until the gate will accept an answer. */
  get waitLeft(): number {
    return this.#earliest - Date.now();
  }

  stop(): void {
    this.#abandon();
    this.#finish("idle");
  }

  /** Switches to another kind, and stays with it. */
  choose(kind: string | undefined, cause?: Failure): void {
    this.#chosen = kind;
    this.load(cause);
  }

  async load(cause?: Failure): Promise<void> {
    const signal = this.#abandon();
    this.#enter("loading");
    const kind = this.#chosen;
    const reply = await this.#host.fetchChallenge(kind, signal);
    if (signal.aborted) return;
    if (failed(reply)) {
      if (!kind || !reply.message) return this.#halt(reply);
      // An alternative that is closed must not strand the visitor while another kind is open.
      if (!this.#ruledOut) return this.choose(undefined, reply);
      if ((reply.retryAfter ?? Infinity) < (this.#refusal?.retryAfter ?? Infinity)) this.#refusal = reply;
      return this.giveUp(cause, kind);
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
    await new Promise((resolve) => setTimeout(resolve, this.waitLeft));
    if (signal.aborted) return;
    const reply = await this.#host.sendAnswer(challenge.token, answer, signal);
    if (signal.aborted) return;
    if (failed(reply)) return this.#retry(reply);
    this.#keep(reply, !this.interactive && !this.presentation.waits);
  }

  /** Takes over a pass that the server has handed back. */
  adopt(solved: Omit<Solved, "ok">): void {
    this.#abandon();
    this.#keep(solved, false);
  }

  #keep(reply: Omit<Solved, "ok">, cheap: boolean): void {
    this.pass = reply.pass;
    this.cheap = cheap;
    // Renewing by the kind `wait` would use up its quota unnoticed.
    if (!this.interactive) this.#chosen = undefined;
    this.#expireIn(reply.expiresIn);
    this.#finish("solved");
  }

  /** A kind cannot be used here, so the next that has not been tried takes over. `cause` is shown to the visitor. */
  giveUp(cause?: Failure, kind = this.challenge?.kind ?? ""): void {
    const ruledOut = [...(this.#ruledOut ?? []), kind];
    const next = this.challenge?.alternatives.find((other) => !ruledOut.includes(other));
    this.#ruledOut = ruledOut;
    this.#silentFailures = 0;
    this.#chosen = next;
    if (next) this.load(cause);
    else this.#halt(this.#refusal ?? cause ?? failure("offline"));
  }

  /** Replaces a challenge or pass that has run out. Timers sleep with the machine, so others call this too. */
  checkExpiry(): void {
    if (Date.now() < this.#deadline) return;
    const hadPass = this.pass;
    const expired = failure("expired");
    // Work that outlasts its token has failed; an unused hidden check has merely grown old.
    if (!hadPass && this.computing) this.#failSilently(expired);
    else if (hadPass && this.#host.manual()) this.stop();
    else {
      if (this.cheap && hadPass) this.outgoing = hadPass;
      this.load(expired);
    }
    if (hadPass) this.#host.expired();
  }

  #retry(cause: Failure): void {
    if (cause.reason === "expired") ++this.#outdated < MAX_OUTDATED ? this.load(cause) : this.#halt(cause);
    else if (!this.interactive) this.#failSilently(cause);
    // The answer was not judged, so the visitor can send it again.
    else if (/offline|unavailable/.test(cause.reason)) this.#enter("ready", cause);
    else this.load(cause);
  }

  #failSilently(cause: Failure): void {
    if (++this.#silentFailures < MAX_SILENT_FAILURES) this.load(cause);
    else this.giveUp(cause);
  }

  #halt(cause: Failure): void {
    this.#abandon();
    const delay = (cause.retryAfter ?? 0) * 1000;
    const retries = delay && !this.#host.manual();
    this.retryAt = retries ? Date.now() + delay : 0;
    if (retries) this.#timer = setTimeout(() => this.load(), delay);
    this.#finish("error", cause);
  }

  /** Enters a state in which nothing is under way, and forgets the failures so far. */
  #finish(state: State, cause?: Failure): void {
    this.#silentFailures = this.#outdated = 0;
    this.#ruledOut = this.#refusal = undefined;
    this.outgoing = "";
    if (state !== "solved") this.interactive = false;
    this.#enter(state, cause);
  }

  #expireIn(seconds: number): void {
    // A little early, so that what is sent at the last moment still arrives in time.
    const life = (seconds - Math.min(10, seconds / 5)) * 1000;
    this.#deadline = Date.now() + life;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#host.inUse() && this.checkExpiry(), life + 20);
  }

  #abandon(): AbortSignal {
    this.#run.abort();
    this.#run = new AbortController();
    clearTimeout(this.#timer);
    this.#deadline = Infinity;
    this.pass = "";
    this.cheap = true;
    return this.#run.signal;
  }

  #enter(state: State, cause?: Failure): void {
    this.state = state;
    this.cause = cause;
    this.#host.changed();
  }
}
