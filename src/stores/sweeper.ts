/** What is left after one batch: more that has expired, only things that expire later, or nothing. */
export type Leftover = "expired" | "live" | "nothing";

// Longer than a pg pool keeps an idle connection, so that sweeping does not keep a finished program alive.
const INTERVAL = 15_000;

/** Removes what has expired, one batch at a time in the background, and rests while the store is empty. */
export class Sweeper {
  readonly #batch: (now: number) => Promise<Leftover>;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** How far the gate's clock is ahead of this machine's. */
  #offset = 0;
  #sweptAt = Number.NEGATIVE_INFINITY;
  #running = false;
  #stopped = false;

  constructor(batch: (now: number) => Promise<Leftover>) {
    this.#batch = batch;
    this.#schedule(INTERVAL);
  }

  /** Notes a write at this time on the gate's clock. */
  touch(now: number): void {
    this.#offset = now - Date.now();
    if (Math.abs(now - this.#sweptAt) >= INTERVAL) void this.#sweep();
    else if (!this.#timer) this.#schedule(INTERVAL);
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  #schedule(delay: number): void {
    if (this.#stopped) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      void this.#sweep();
    }, delay).unref();
  }

  async #sweep(): Promise<void> {
    if (this.#running || this.#stopped) return;
    this.#running = true;
    this.#sweptAt = Date.now() + this.#offset;
    // The calls of visitors report an outage. Here it only means trying again later.
    const leftover = await this.#batch(this.#sweptAt).catch((): Leftover => "live");
    this.#running = false;
    if (leftover !== "nothing") this.#schedule(leftover === "expired" ? 0 : INTERVAL);
  }
}
