import type { Store } from "../core/store.ts";
import type { Config } from "../node/config/config.ts";
import { memoryStore } from "../stores/memory.ts";
import { redisStore } from "../stores/redis.ts";
import { sqlStore } from "../stores/sql-store.ts";
import type { Database } from "./database.ts";
import { connectRedis } from "./redis-client.ts";
import type { Log } from "./services.ts";

/** The store for spent tokens and counters that the configuration names. */
export async function openStore(
  config: Config,
  { sql }: Database,
  log: Log,
): Promise<{ store: Store; kind: string; close(): void }> {
  if (config.store === "memory") return { store: memoryStore(), kind: "memory", close() {} };
  if (!config.redis) {
    const store = sqlStore(sql);
    return { store, kind: sql.dialect, close: store.close };
  }
  const { storeTimeout: timeout, detectRestarts } = config;
  const { client, close } = await connectRedis(config.redis, timeout, log);
  return { store: redisStore(client, { timeout, detectRestarts }), kind: "redis", close };
}
