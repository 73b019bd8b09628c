import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "../../src/core/random.ts";
import { earnPass, passes } from "../../tests/server/processes.ts";

/** Milliseconds that a lane waits after a failure, as a client would. */
const BACK_OFF = 20;
/** Replays are drawn from this many of the newest passes, which have not expired. */
const REPLAYED = 1000;

export interface Load {
  /** Clients that work at the same time. */
  lanes: number;
  /** Milliseconds that each waits between passes. */
  pause: number;
}

interface Site {
  siteKey: string;
  secret: string;
}

/** Earns passes, sends each to both servers at once, replays older ones, and counts how often each is accepted. */
export class Traffic {
  readonly #servers: { url: string }[];
  readonly #site: Site;
  readonly #random: Random;
  readonly #load: Load;
  readonly #raced: string[] = [];
  readonly #accepted = new Map<string, number>();
  readonly #lanes: Promise<void>[];
  #stopped = false;

  constructor(servers: { url: string }[], site: Site, random: Random, load: Load) {
    this.#servers = servers;
    this.#site = site;
    this.#random = random;
    this.#load = load;
    this.#lanes = Array.from({ length: load.lanes }, () => this.#runLane());
  }

  get raced(): number {
    return this.#raced.length;
  }

  get acceptedOnce(): number {
    return [...this.#accepted.values()].filter((times) => times === 1).length;
  }

  get acceptedTwice(): number {
    return this.#accepted.size - this.acceptedOnce;
  }

  /** Replays the passes from around the time when `raced` had this value. They are the ones that a store may lose. */
  async replayAround(raced: number): Promise<void> {
    const { lanes } = this.#load;
    await Promise.all(this.#raced.slice(Math.max(0, raced - 4 * lanes), raced + lanes).map((pass) => this.#race(pass)));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all(this.#lanes);
  }

  async #race(pass: string): Promise<void> {
    const results = await Promise.all(
      this.#servers.map((server) => passes(server, this.#site, pass).catch(() => false)),
    );
    const wins = results.filter(Boolean).length;
    if (wins > 0) this.#accepted.set(pass, (this.#accepted.get(pass) ?? 0) + wins);
  }

  async #runLane(): Promise<void> {
    for (let turn = 0; !this.#stopped; turn++) {
      if (this.#load.pause > 0) await sleep(this.#load.pause);
      const pass = await earnPass(this.#random.pick(this.#servers), this.#site).catch(() => sleep(BACK_OFF));
      if (pass) {
        await this.#race(pass);
        this.#raced.push(pass);
      }
      // Replays go on while no pass can be earned, so that the store is also asked in the middle of a fault.
      if (this.raced > 0 && (!pass || turn % 8 === 0))
        await this.#race(this.#random.pick(this.#raced.slice(-REPLAYED)));
    }
  }
}
