import type { Store } from "../core/store.ts";

// Milliseconds. An attempt gives up if no other has finished for longer than a hosted provider may take.
const MAX_STALL = 15_000;
const MAX_PAUSE = 100;

interface Attempt {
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
  window: number,
  now: number,
): Promise<Attempt> {
  // Named after the same stretch of time, the two counters start from zero together.
  const period = Math.floor(now / window);
  const [startedKey, finishedKey] = [keyOf(`started-${period}`), keyOf(`finished-${period}`)];
  const read = async (key: string): Promise<number> => (await store.read(key, now)).count;
  // If this fails, the attempt holds its place until the period ends. That is no reason to change its verdict.
  const finish = (): Promise<void> => store.increment(finishedKey, window, now).then(noop, noop);

  const [{ count: number }, failedAtFirst] = await Promise.all([
    store.increment(startedKey, window, now),
    read(keyOf("failed")).catch(() => undefined),
  ]);
  if (failedAtFirst !== undefined && failedAtFirst + number <= limit) return { granted: true, finish };

  try {
    let lastFinished = -1;
    for (let pause = 2, stalled = 0; stalled < MAX_STALL; pause = Math.min(pause * 2, MAX_PAUSE)) {
      // In this order, because an attempt counts its failure before it finishes: it is seen in at least one of them.
      const finished = await read(finishedKey);
      const failed = await read(keyOf("failed"));
      if (failed >= limit) break;
      if (failed + number - finished <= limit) return { granted: true, finish };
      stalled = finished > lastFinished ? 0 : stalled + pause;
      lastFinished = finished;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    return { granted: false, finish };
  } catch (error) {
    await finish();
    throw error;
  }
}

function noop(): void {}
