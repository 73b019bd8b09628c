import type { RequestListener } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { getRequestListener } from "@hono/node-server";
import type { Store } from "../core/store.ts";
import type { Config } from "../node/config/config.ts";
import { redisStore } from "../stores/redis.ts";
import { sqlStore } from "../stores/sql-store.ts";
import { createApp } from "./app.ts";
import { ensureAdmin } from "./console/admin.ts";
import { openDatabase } from "./database.ts";
import { healthRoutes } from "./health.ts";
import { listen } from "./listener.ts";
import { Metrics, routeOf } from "./metrics.ts";
import { connectRedis } from "./redis-client.ts";
import { type Log, openServices } from "./services.ts";

const FLUSH_EVERY = 5000;

export interface RunningServer {
  url: string;
  /** For people: where the data is. */
  place: string;
  /** Only on the first run. */
  admin: { user: string; password: string } | undefined;
  /** Drains, saves the counts and closes the connections, within the configured deadlines. */
  stop(): Promise<void>;
}

/** Opens what the configuration names and listens. If it rejects, the caller is to end the process. */
export async function serve(config: Config, log: Log): Promise<RunningServer> {
  const { secret, ttl, rateLimit, trustProxy, proxyHeader, storeTimeout } = config;
  const redis = config.redis ? await connectRedis(config.redis, storeTimeout, log) : undefined;
  const database = await openDatabase(config, log, { create: true });
  const store: Store & { close?(): void } = redis
    ? redisStore(redis.client, { timeout: storeTimeout })
    : sqlStore(database.sql);
  // A store that cannot work, such as a Redis that forbids scripts, is reported now and not to the first visitor.
  await store.stamp();
  const metrics = new Metrics();
  const services = await openServices({
    sql: database.sql,
    store,
    gate: { secret, ttl, rateLimit, trustProxy, proxyHeader },
    publicUrl: config.publicUrl,
    log,
    onEvent(event, site) {
      metrics.event(event, site?.name);
      if (event.type === "error") log("error", "a challenge or a verification failed", { error: event.error });
    },
  });

  let draining = false;
  const health = healthRoutes(services, config, metrics, () => draining);
  const app = getRequestListener((await createApp(services, { demo: config.demo })).fetch);
  const debug = config.logLevel === "debug";
  const handle: RequestListener = async (request, response) => {
    const [path] = (request.url ?? "").split("?", 1);
    const probe = health.get(path);
    if (probe) return probe(request, response);
    const start = performance.now();
    await app(request, response);
    const [route, ms] = [routeOf(path), performance.now() - start];
    metrics.request(route, response.statusCode, ms / 1000);
    if (debug) log("debug", "request", { method: request.method, route, status: response.statusCode, ms: ms | 0 });
  };
  const listener = await listen(handle, config, log);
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
    store.close?.();
    redis?.close();
    await database.close().catch((error) => log("error", "the database could not be closed", { error }));
  }

  async function stop(): Promise<void> {
    draining = true;
    await sleep(config.drainDelay * 1000);
    if (!(await listener.close(config.shutdownTimeout))) log("warn", "requests were cut off at the deadline");
    clearInterval(flusher);
    await Promise.race([release(), sleep(2000 * storeTimeout, undefined, { ref: false })]);
  }

  log("info", "started", { database: database.sql.dialect, store: redis ? "redis" : database.sql.dialect });
  return { url: listener.url, place: database.place, admin, stop };
}
