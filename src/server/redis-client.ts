import { setTimeout as sleep } from "node:timers/promises";
import { parseRedisAddress } from "../node/config/redis-address.ts";
import type { RedisClient } from "../stores/redis.ts";
import { evaluate } from "../stores/redis-clients.ts";
import { messageOf } from "./log.ts";
import { connectorFor } from "./redis/connector.ts";
import { type Connection, loadDriver } from "./redis/drivers.ts";
import type { Log } from "./services.ts";

/** Milliseconds between attempts to connect. */
const RETRY_PAUSE = 500;

/** Refusals from the right server over a good connection, which a new connection would get too. */
const REFUSALS = /\b(?:NOSCRIPT|NOINFO|NOPERM|OOM|MISCONF|BUSY|LOADING)\b/;

/**
 * Connects to one Redis, a cluster, or the primary that sentinels name. The first attempt must succeed.
 *
 * The client packages differ in which failures they recover from, so none is left to do it. When a connection breaks,
 * goes silent or leads to a replica, a new one is made from the address. The old one serves until then, because
 * in a cluster it may still reach the other nodes. `timeout` is in seconds.
 */
export async function connectRedis(
  url: string,
  timeout: number,
  log: Log,
): Promise<{ client: RedisClient; close(): void }> {
  const ms = timeout * 1000;
  const address = parseRedisAddress(url);
  if (!address) throw new Error('The "redis" setting is not an address');
  const connector = connectorFor(await loadDriver(ms), address, 2 * ms);
  let replacing = false;
  let closed = false;
  let connectedAt = Number.NEGATIVE_INFINITY;

  async function connect(): Promise<Connection> {
    let made: Connection | undefined;
    made = await connector((error) => made && void replace(made, error));
    return made;
  }

  async function replace(failed: Connection, error: unknown): Promise<void> {
    if (failed !== current || replacing || closed) return;
    replacing = true;
    log("error", "the Redis connection failed; making a new one", { error });
    await sleep(Math.max(0, connectedAt + RETRY_PAUSE - performance.now()), undefined, { ref: false });
    while (!closed && current === failed) {
      try {
        current = await connect();
      } catch (error) {
        log("error", "Redis cannot be reached; check that it is running. Trying again", { error });
        await sleep(RETRY_PAUSE, undefined, { ref: false });
      }
    }
    connectedAt = performance.now();
    replacing = false;
    if (closed) return current.close();
    // Calls that are under way may yet be answered.
    setTimeout(failed.close, ms).unref();
  }

  let current = await connect().catch((error: unknown) => {
    throw new Error(`Cannot connect to Redis (${messageOf(error)}). Check the "redis" setting`);
  });

  const sender =
    (command: "EVAL" | "EVALSHA") =>
    async (script: string, _keyCount: number, key: string, ...values: string[]): Promise<unknown> => {
      const used = current;
      const silence = setTimeout(() => void replace(used, new Error(`No answer within ${timeout} s`)), ms);
      try {
        return await evaluate(used.client, command, script, key, values);
      } catch (error) {
        if (!REFUSALS.test(messageOf(error))) void replace(used, error);
        throw error;
      } finally {
        clearTimeout(silence);
      }
    };

  return {
    client: { eval: sender("EVAL"), evalsha: sender("EVALSHA") },
    close() {
      closed = true;
      current.close();
    },
  };
}
