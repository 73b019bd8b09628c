import type { Worker } from "node:cluster";
import { type Family, mergeFamilies } from "../metric-families.ts";
import type { ToPrimary, ToWorker } from "./messages.ts";

/** Milliseconds to wait for a worker's report. After that, its last one is used. */
const REPORT_WAIT = 1000;

/** Sends to a worker that may have died a moment ago. */
export const tell = (worker: Worker, message: ToWorker): void => void worker.send(message, () => {});

/** The metrics of all workers together. What a dead worker last reported stays counted, so that no counter falls. */
export class Totals {
  readonly #latest = new Map<Worker, Family[]>();
  readonly #awaited = new Map<Worker, { reported: Promise<void>; resolve(): void }>();
  #ofDeadWorkers: Family[] = [];

  /** Counts a worker that has started, until it exits. */
  add(worker: Worker): void {
    this.#latest.set(worker, []);
    worker.on("message", (message: ToPrimary) => {
      if (message.type !== "metrics" || !this.#latest.has(worker)) return;
      this.#latest.set(worker, message.families);
      this.#settle(worker);
    });
    worker.process.once("close", () => {
      const counts = this.#latest.get(worker)?.filter(({ type }) => type !== "gauge") ?? [];
      this.#ofDeadWorkers = mergeFamilies([...this.#ofDeadWorkers, ...counts]);
      this.#latest.delete(worker);
      this.#settle(worker);
    });
  }

  /** Asks every worker for its metrics, and gives them combined. */
  async collect(): Promise<Family[]> {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, REPORT_WAIT);
      void Promise.all([...this.#latest.keys()].map((worker) => this.#ask(worker))).then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
    return mergeFamilies([...[...this.#latest.values()].flat(), ...this.#ofDeadWorkers]);
  }

  /** A worker is asked once until it answers, so that questions do not pile up for one that is frozen. */
  #ask(worker: Worker): Promise<void> {
    const awaited = this.#awaited.get(worker);
    if (awaited) return awaited.reported;
    let resolve = (): void => {};
    const reported = new Promise<void>((done) => {
      resolve = done;
    });
    this.#awaited.set(worker, { reported, resolve });
    tell(worker, { type: "report" });
    return reported;
  }

  #settle(worker: Worker): void {
    this.#awaited.get(worker)?.resolve();
    this.#awaited.delete(worker);
  }
}
