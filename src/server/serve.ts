import { setTimeout as sleep } from "node:timers/promises";
import type { Config } from "../node/config/config.ts";
import { loadAsn } from "../node/load-asn.ts";
import { ensureAdmin } from "./console/admin.ts";
import { openDatabase } from "./database.ts";
import { healthRoutes } from "./health.ts";
import { listen } from "./listener.ts";
import type { Family } from "./metric-families.ts";
import { Metrics } from "./metrics.ts";
import { openStore } from "./open-store.ts";
import { requestHandler } from "./request-handler.ts";
import { type Log, openServices } from "./services.ts";
import type { DeclaredSite } from "./sites/site.ts";

const FLUSH_EVERY = 5000;

/** The settings, and the sites of the configuration file. It is plain JSON, so that workers can be sent it. */
export interface ServerConfig extends Config {
  declared?: readonly DeclaredSite[];
}

export interface RunningServer {
  url: string;
  /** For people: where the data is. */
  place: string;
  /** Only on the first run. */
  admin: { user: string; password: string } | undefined;
  /** Drains, saves the counts and closes the connections, within the configured deadlines. */
  stop(): Promise<void>;
}

/** How a worker shares its metrics with the others. */
interface Sharing {
  metrics: Metrics;
  /** The metrics of all workers together. */
  totals(): Promise<Family[]>;
}

/** Opens what the configuration names and listens. If it rejects, the caller is to end the process. */
export async function serve(config: ServerConfig, log: Log, sharing?: Sharing): Promise<RunningServer> {
  const { secret, ttl, rateLimit, trustProxy, proxyHeader, storeTimeout } = config;
  const database = await openDatabase(config, log, { create: true });
  const { store, kind, close: closeStore } = await openStore(config, database, log);
  // A store that cannot work, such as a Redis that forbids scripts, is reported now and not to the first visitor.
  await store.stamp();
  const metrics = sharing?.metrics ?? new Metrics();
  const services = await openServices({
    sql: database.sql,
    store,
    gate: { secret, ttl, rateLimit, trustProxy, proxyHeader },
    asn: config.asnDatabase === undefined ? undefined : await loadAsn(config.asnDatabase),
    publicUrl: config.publicUrl,
    declared: config.declared,
    log,
    onEvent(event, site) {
      metrics.event(event, site?.name);
      if (event.type === "error") log("error", "a challenge or a verification failed", { error: event.error });
    },
  });

  for (const { key, name } of await services.repository.hidden()) {
    const advice = `To delete it, run: postern site remove ${key}`;
    log("warn", `a stored site is not used, because the configuration file declares its key. ${advice}`, { name });
  }

  let draining = false;
  const readMetrics = sharing?.totals ?? (async () => metrics.families());
  const probes = healthRoutes(services, config, readMetrics, () => draining);
  const listener = await listen(await requestHandler(services, config, metrics, probes), config, log);
  // Only now: a password that was made before a failure to listen would never be shown.
  const admin = await ensureAdmin(database.sql);

  let flushing: Promise<void> | undefined;
  function flush(): Promise<void> {
    flushing ??= services.stats
      .flush()
      .catch((error) => log("error", "counts could not be saved", { error }))
      .finally(() => {
        flushing = undefined;
      });
    return flushing;
  }
  const flusher = setInterval(flush, FLUSH_EVERY);

  async function release(): Promise<void> {
    await flushing;
    await flush();
    closeStore();
    await database.close().catch((error) => log("error", "the database could not be closed", { error }));
  }

  async function stop(): Promise<void> {
    draining = true;
    await sleep(config.drainDelay * 1000);
    if (!(await listener.close(config.shutdownTimeout))) log("warn", "requests were cut off at the deadline");
    clearInterval(flusher);
    await Promise.race([release(), sleep(2000 * storeTimeout, undefined, { ref: false })]);
  }

  log("info", "started", { database: database.sql.dialect, store: kind, pid: process.pid });
  return { url: listener.url, place: database.place, admin, stop };
}
