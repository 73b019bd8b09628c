import type { Family } from "../metric-families.ts";
import type { RunningServer, ServerConfig } from "../serve.ts";

/** Set in the environment of our own workers. `cluster.isWorker` is also true under a process manager such as PM2. */
export const WORKER_VARIABLE = "POSTERN_IS_WORKER";

export type Started = Omit<RunningServer, "stop">;

/** From the primary process. A report is answered with `metrics`. */
export type ToWorker =
  | { type: "start"; config: ServerConfig }
  | { type: "report" }
  | { type: "totals"; families: Family[] }
  | { type: "stop" };

/** From a worker. `loaded` is answered with `start`, and `want-totals` with `totals`. */
export type ToPrimary =
  | { type: "loaded" }
  | { type: "started"; server: Started }
  | { type: "failed"; message: string }
  | { type: "metrics"; families: Family[] }
  | { type: "want-totals" };
