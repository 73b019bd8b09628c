import { optionChecker } from "./options.ts";

export interface TimeoutOptions {
  /** Seconds after which a call to the database fails. Default: 2. */
  timeout?: number;
}

/** The work to do. `late()` tells whether its caller has been given up on, so that it can skip further steps. */
type Work<T> = (late: () => boolean) => Promise<T>;

const MAX_OVERDUE = 16;

/** The part of a timeout that a server is given for its work. The rest is for its answer to arrive. */
export const SERVER_SHARE = 0.9;

export const timeoutOf = (owner: string, { timeout = 2 }: TimeoutOptions): number =>
  optionChecker(owner).number("timeout", timeout, 0.01, 600);

/**
 * Gives a function that runs work against a server and rejects after `timeout` seconds. Clients queue without limit
 * for a silent server, so while many calls are overdue only one per timeout is let through, until one succeeds.
 */
export function deadline(server: string, timeout: number): <T>(work: Work<T>) => Promise<T> {
  const overdue = new Set<unknown>();
  let nextProbe = 0;
  const silent = (): Error =>
    new Error(`${server} did not answer within ${timeout} s. Check that it is running, reachable and not overloaded`);

  return <T>(work: Work<T>) =>
    new Promise<T>((resolve, reject) => {
      if (overdue.size >= MAX_OVERDUE) {
        if (performance.now() < nextProbe) throw silent();
        nextProbe = performance.now() + timeout * 1000;
      }
      let late = false;
      const result = work(() => late);
      const timer = setTimeout(() => {
        late = true;
        overdue.add(result);
        reject(silent());
      }, timeout * 1000);
      result
        .then((value) => {
          overdue.clear();
          resolve(value);
        }, reject)
        .finally(() => {
          clearTimeout(timer);
          overdue.delete(result);
        });
    });
}
