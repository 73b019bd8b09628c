import type { Store } from "../core/store.ts";

// All in milliseconds.
/** Attempts are counted per period, so that those of a process that died are forgotten after two. */
const PERIOD = 5000;
const COUNTER_LIFE = 60_000;
/** If no attempt has finished for this long, those that hold the places are taken to be lost. */
const MAX_STALL = 3000;
const MAX_PAUSE = 100;

interface Reservation {
  granted: boolean;
  /** Call it once, granted or not, after any failure has been counted. */
  finish(): Promise<void>;
}

/**
 * Reserves the right to have one answer judged, so that answers which arrive together cannot outrun the lock-out.
 *
 * A store can only count upwards. So each attempt takes a number from `started`, and adds to `finished` when it is
 * done. Their difference is the number of answers being judged. An attempt goes ahead when those and the failures so
 * far are within `limit`, and waits otherwise: many right answers at once all pass, a few at a time.
 */
export async function reserveAttempt(
  store: Store,
  keyOf: (name: string) => string,
  limit: number,
  now: number,
): Promise<Reservation> {
  const period = Math.floor(now / PERIOD);
  const read = async (name: string): Promise<number> => (await store.read(keyOf(name), now)).count;
  const add = async (name: string): Promise<number> => (await store.increment(keyOf(name), COUNTER_LIFE, now)).count;
  const sum = async (...names: string[]): Promise<number> =>
    (await Promise.all(names.map(read))).reduce((a, b) => a + b);
  // If this fails, the attempt holds its place a little longer. That is no reason to change its verdict.
  const finish = async (): Promise<void> => void (await add(`finished-${period}`).catch(() => {}));

  const [number, atMostOthers] = await Promise.all([add(`started-${period}`), sum("failed", `started-${period - 1}`)]);
  if (number + atMostOthers <= limit) return { granted: true, finish };

  let lastFinished = -1;
  const start = performance.now();
  let progressAt = start;
  for (let pause = 2; ; pause = Math.min(pause * 2, MAX_PAUSE)) {
    // In this order, because an attempt counts its failure before it finishes: it is seen in at least one of them.
    const finished = await sum(`finished-${period}`, `finished-${period - 1}`);
    const [failed, startedEarlier, givenUp] = await Promise.all(
      ["failed", `started-${period - 1}`, "stalled"].map(read),
    );
    if (failed >= limit) return { granted: false, finish };
    if (finished > lastFinished) progressAt = performance.now();
    if (givenUp || failed + number + startedEarlier - finished <= limit) return { granted: true, finish };
    if (performance.now() - progressAt >= MAX_STALL) {
      // The others must be told, until the lost places are forgotten. They would take this attempt's end for progress,
      // and each wait as long again.
      await store.increment(keyOf("stalled"), 2 * PERIOD, now + Math.round(performance.now() - start));
      return { granted: true, finish };
    }
    lastFinished = finished;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
