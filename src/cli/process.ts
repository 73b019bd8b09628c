import { format } from "node:util";
import type { Config } from "../node/config/config.ts";
import { createLog } from "../server/log.ts";
import type { Log } from "../server/services.ts";

/** Makes standard error carry log entries only. */
export function logProcess(config: Config): Log {
  const log = createLog(config.logLevel, (line) => process.stderr.write(line));
  console.warn = (...parts) => log("warn", format(...parts));
  console.error = (...parts) => log("error", "a library reported an error", { error: parts.at(-1) });
  process.on("unhandledRejection", (error) => log("error", "a task failed", { error }));
  // A log collector that goes away must not take the server with it.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  return log;
}

/** Resolves on the first signal. Later ones are ignored, since npm and a terminal each send their own. */
export const stopSignal = (): Promise<string> =>
  new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, resolve);
  });
