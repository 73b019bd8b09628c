import { type Failure, failed } from "./api.ts";
import type { DoublePress } from "./double-press.ts";
import type { Flow } from "./flow.ts";

/** What the watch needs of its widget. */
interface WatchHost {
  flow: Flow;
  guard: { doublePress: DoublePress };
  askStatus(token: string, signal: AbortSignal): Promise<{ expiresIn: number } | Failure>;
  restart(eager: boolean): void;
}

// Milliseconds between questions to the gate. The pause doubles from the shortest to the longest.
const SHORTEST_PAUSE = 500;
const LONGEST_PAUSE = 30_000;

/** Calls `finished` whenever a script's request has been answered, except for those to the gate. */
export function observeRequests(gate: string, finished: () => void, signal: AbortSignal): void {
  const isPages = ({ name, initiatorType }: PerformanceResourceTiming): boolean =>
    /fetch|xml|iframe/.test(initiatorType) && !/\/(solve|status|strings)\?/.test(name) && !name.startsWith(`${gate}?`);
  const observer = new PerformanceObserver((list) => {
    if ((list.getEntries() as PerformanceResourceTiming[]).some(isPages)) finished();
  });
  observer.observe({ type: "resource" });
  signal.addEventListener("abort", () => observer.disconnect());
}

/**
 * Finds out whether the token in the form has been spent. Once the page may have taken it, the gate is asked: now and
 * then, after each of the page's requests, and before each further sending. Time decides only when to ask.
 */
export class PassWatch {
  /** Whether a sending was let through while the token was in the form. */
  sent = false;
  /** Whether the page has read the token. */
  read = false;
  readonly #widget: WatchHost;
  #token = "";
  #run = new AbortController();
  /** Whether a request has finished since the token was last sent or read. */
  #answered = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #pause = SHORTEST_PAUSE;
  #notBefore = 0;

  constructor(widget: WatchHost) {
    this.#widget = widget;
  }

  /** Sets the token that is in the form, or "". */
  follow(token: string): void {
    if (token === this.#token) return;
    this.#token = token;
    this.#run.abort();
    this.#run = new AbortController();
    clearTimeout(this.#timer);
    this.sent = this.read = false;
  }

  /** Notes that a sending was let through. */
  noteSent(): void {
    this.sent = !!this.#token;
    this.#startAsking();
  }

  /** Notes that the page has read the token. Reading it again and again does not put off the question. */
  noteRead(): void {
    if (!this.read) this.#startAsking();
    this.read = !!this.#token;
  }

  requestFinished(): void {
    this.#answered = true;
    if (this.sent || this.read) this.#askIn(0);
  }

  /** Makes sure of the token before a sending, and has it discarded unless it can be relied on. */
  async confirm(pressed: boolean): Promise<void> {
    const { cheap } = this.#widget.flow;
    // An earlier sending that is still on its way could spend the token after the gate has called it good.
    if (pressed && this.sent && this.read && !this.#answered && cheap) return this.#discard();
    const unknown = await this.#ask();
    // A pass that cost the visitor an answer or a wait is kept through an outage. A gate of version 0.1 lacks this
    // route and gives 404, so there any pass is dropped once the page has read it or a request has finished.
    if (unknown && (cheap || unknown.status === 404) && (this.read || this.#answered)) this.#discard();
  }

  #discard(): void {
    this.#widget.restart(this.#widget.flow.cheap);
  }

  #startAsking(): void {
    this.#answered = false;
    this.#pause = SHORTEST_PAUSE;
    if (this.#token) this.#askIn(SHORTEST_PAUSE);
  }

  #askIn(delay: number): void {
    clearTimeout(this.#timer);
    // While another page is loading, a new challenge would be wasted.
    const ask = (): unknown => (this.#widget.guard.doublePress.leaving ? this.#askIn(SHORTEST_PAUSE) : this.#ask());
    this.#timer = setTimeout(ask, Math.max(delay, this.#notBefore - Date.now()));
  }

  /** Gives the failure if the gate did not say whether the token is good. */
  async #ask(): Promise<Failure | undefined> {
    const { signal } = this.#run;
    this.#notBefore = Date.now() + SHORTEST_PAUSE;
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE);
    this.#askIn(this.#pause);
    const reply = await this.#widget.askStatus(this.#token, signal);
    if (signal.aborted || !failed(reply)) return undefined;
    if (reply.status === 200) return void this.#discard();
    this.#notBefore = Date.now() + (reply.status === 404 ? 3600 : (reply.retryAfter ?? 1)) * 1000;
    this.#askIn(this.#pause);
    return reply;
  }
}
