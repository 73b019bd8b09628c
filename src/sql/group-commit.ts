import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

/** What `groupCommit` needs of a database with synchronous transactions. */
interface Transactions {
  /** Takes the write lock, runs `work` and commits. If anything throws, it rolls back and throws. */
  transaction(work: () => void): void;
  inTransaction(): boolean;
  /** Whether an error means that another connection has the write lock. */
  isBusy(error: unknown): boolean;
  /** Seconds that a write may wait for the lock. */
  timeout: number;
}

interface Write {
  work(): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  endsAt: number;
}

/** The longest pause between two tries for the lock. */
export const MAX_PAUSE_MS = 32;

/**
 * Gives a function that queues a write. The writes of one turn of the event loop share a transaction, because a
 * commit costs more than a small write. No caller gets a result before the commit, and a rejected write never
 * runs later.
 */
export function groupCommit(database: Transactions): <T>(work: () => T) => Promise<T> {
  let queue: Write[] = [];

  function commit(writes: Write[]): void {
    const answers: (() => void)[] = [];
    database.transaction(() => {
      for (const { work, resolve, reject } of writes) {
        try {
          const result = work();
          answers.push(() => resolve(result));
        } catch (error) {
          // A full disk rolls the whole transaction back. A broken constraint undoes only its own statement.
          if (!database.inTransaction()) throw error;
          answers.push(() => reject(error));
        }
      }
    });
    for (const answer of answers) answer();
  }

  async function drain(): Promise<void> {
    await nextTurn();
    for (let pause = 1; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      const writes = queue;
      queue = [];
      try {
        commit(writes);
      } catch (error) {
        const retryAt = database.isBusy(error) ? performance.now() + pause : Number.POSITIVE_INFINITY;
        for (const write of writes) {
          if (write.endsAt < retryAt) write.reject(error);
          else queue.push(write);
        }
      }
      if (queue.length === 0) return;
      await sleep(Math.random() * pause);
    }
  }

  return <T>(work: () => T) =>
    new Promise<T>((resolve, reject) => {
      const endsAt = performance.now() + database.timeout * 1000;
      if (queue.push({ work, resolve, reject, endsAt }) === 1) void drain();
    });
}
