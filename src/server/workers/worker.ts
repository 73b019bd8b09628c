import type { Config } from "../../node/config/config.ts";
import { messageOf } from "../log.ts";
import type { Family } from "../metric-families.ts";
import { Metrics } from "../metrics.ts";
import { serve } from "../serve.ts";
import type { Log } from "../services.ts";
import type { ToPrimary, ToWorker } from "./messages.ts";

const send = (message: ToPrimary): Promise<unknown> => new Promise((resolve) => process.send?.(message, resolve));

/** The next message of one type from the primary process. */
function next<Type extends ToWorker["type"]>(type: Type): Promise<ToWorker & { type: Type }> {
  return new Promise((resolve) => {
    process.on("message", function listener(message: ToWorker) {
      if (message.type !== type) return;
      process.off("message", listener);
      resolve(message as ToWorker & { type: Type });
    });
  });
}

/**
 * Serves as one of several workers, until the primary process says to stop or `signalled` resolves. The settings come
 * from the primary, so that a replacement runs with the same ones even if the file has changed.
 */
export async function runWorker(makeLog: (config: Config) => Log, signalled: Promise<unknown>): Promise<void> {
  const [starting, stopping] = [next("start"), next("stop")];
  await send({ type: "loaded" });
  const { config } = await starting;

  const metrics = new Metrics();
  const report = (): Promise<unknown> => send({ type: "metrics", families: metrics.families() });
  process.on("message", ({ type }: ToWorker) => type === "report" && void report());
  let asking: Promise<Family[]> | undefined;
  async function askForTotals(): Promise<Family[]> {
    const [{ families }] = await Promise.all([next("totals"), send({ type: "want-totals" })]);
    asking = undefined;
    return families;
  }
  function totals(): Promise<Family[]> {
    asking ??= askForTotals();
    return asking;
  }

  try {
    const { stop, ...server } = await serve(config, makeLog(config), { metrics, totals });
    await send({ type: "started", server });
    await Promise.race([stopping, signalled]);
    await stop();
    await report();
  } catch (error) {
    process.exitCode = 1;
    await send({ type: "failed", message: messageOf(error) });
  }
}
