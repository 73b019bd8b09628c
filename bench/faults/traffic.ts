import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "../../src/core/random.ts";
import { earnPass, passes } from "../../tests/server/processes.ts";

const LANES = 16;
/** Milliseconds that a lane waits after a failure, as a client would. */
const BACK_OFF = 20;
/** How many of the newest passes are tried again after each fault. They are the ones that a store may have lost. */
const RECENT = 100;

interface Site {
  siteKey: string;
  secret: string;
}

/** Earns passes, sends each to both servers at once, replays older ones, and counts how often each is accepted. */
export class Traffic {
  readonly #servers: { url: string }[];
  readonly #site: Site;
  readonly #random: Random;
  readonly #raced: string[] = [];
  readonly #accepted = new Map<string, number>();
  readonly #lanes: Promise<void>[];
  #stopped = false;

  constructor(servers: { url: string }[], site: Site, random: Random) {
    this.#servers = servers;
    this.#site = site;
    this.#random = random;
    this.#lanes = Array.from({ length: LANES }, () => this.#runLane());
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

  async replayRecent(before: number): Promise<void> {
    for (const pass of this.#raced.slice(Math.max(0, before - RECENT), before + LANES)) await this.#race(pass);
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
      const pass = await earnPass(this.#random.pick(this.#servers), this.#site).catch(() => sleep(BACK_OFF));
      if (pass) {
        await this.#race(pass);
        this.#raced.push(pass);
      }
      // Replays go on while no pass can be earned, so that the store is also asked in the middle of a fault.
      if (this.raced > 0 && (!pass || turn % 8 === 0))
        await this.#race(this.#random.pick(this.#raced.slice(-10 * RECENT)));
    }
  }
}
