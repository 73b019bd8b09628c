import type { Counter } from "../core/store.ts";
import { Queue } from "./queue.ts";

type Entry = Counter & { key: string };

/**
 * Fixed-window counters, at most `max` for each length of window. Counters of one length expire in the order in
 * which they began, and a flood of short-lived ones cannot push out the longer lock-outs.
 */
export class MemoryCounters {
  readonly #max: number;
  readonly #entries = new Map<string, Entry>();
  readonly #queues = new Map<number, Queue<Entry>>();

  constructor(max: number) {
    this.#max = max;
  }

  read(key: string, now: number): Counter {
    const entry = this.#entries.get(key);
    return entry && entry.resetAt > now ? { count: entry.count, resetAt: entry.resetAt } : { count: 0, resetAt: now };
  }

  increment(key: string, window: number, now: number): Counter {
    let entry = this.#entries.get(key);
    if (!entry || entry.resetAt <= now) {
      this.#sweep(now);
      const queue = this.#queues.get(window) ?? new Queue<Entry>();
      if (queue.size >= this.#max) this.#dropFirst(queue);
      entry = { key, count: 0, resetAt: now + window };
      queue.push(entry);
      this.#queues.set(window, queue);
      this.#entries.set(key, entry);
    }
    return { count: ++entry.count, resetAt: entry.resetAt };
  }

  #sweep(now: number): void {
    for (const [window, queue] of this.#queues) {
      while (queue.first && queue.first.resetAt <= now) this.#dropFirst(queue);
      if (queue.size === 0) this.#queues.delete(window);
    }
  }

  #dropFirst(queue: Queue<Entry>): void {
    const entry = queue.first;
    if (entry && this.#entries.get(entry.key) === entry) this.#entries.delete(entry.key);
    queue.dropFirst();
  }
}
