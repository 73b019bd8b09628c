import { createHash, randomBytes } from "node:crypto";
import { deadline, type TimeoutOptions, timeoutOf } from "../core/deadline.ts";
import { optionChecker } from "../core/options.ts";
import type { Claim, Counter, Store } from "../core/store.ts";
import { CLAIM, INCREMENT, LAYOUT, READ, STAMP } from "./redis-scripts.ts";

interface IoRedis {
  eval(script: string, keyCount: number, ...values: string[]): Promise<unknown>;
  evalsha(sha: string, keyCount: number, ...values: string[]): Promise<unknown>;
}

interface NodeRedis {
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

/** A client or a cluster from the `ioredis` or the `redis` package. */
export type RedisClient = IoRedis | NodeRedis;

export interface RedisStoreOptions extends TimeoutOptions {
  /** The start of every key. Default: `postern:`. */
  prefix?: string;
  /**
   * Expires the tokens that are out when Redis restarts or fails over, since it may have lost the newest ids.
   * Turn it off only where scripts may not call `INFO`. Default: true.
   */
  detectRestarts?: boolean;
}

function evaluate(client: RedisClient, by: "sha" | "source", script: string, key: string, values: string[]) {
  if ("evalSha" in client) return client[by === "sha" ? "evalSha" : "eval"](script, { keys: [key], arguments: values });
  return client[by === "sha" ? "evalsha" : "eval"](script, 1, key, ...values);
}

function counterOf(reply: unknown): Counter {
  const [count, resetAt] = (reply as unknown[]).map(Number);
  return { count, resetAt };
}

/** A store in Redis, for any number of machines. The caller connects the client, hears its errors and closes it. */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): Store {
  const check = optionChecker("redisStore");
  check.keys(options, ["timeout", "prefix", "detectRestarts"]);
  if (typeof client?.eval !== "function") check.fail("client", "must be a client from the ioredis or redis package");
  const prefix = `${check.text("prefix", options.prefix ?? "postern:")}${LAYOUT}:`;
  const detectRestarts = check.boolean("detectRestarts", options.detectRestarts ?? true);
  const within = deadline("Redis", timeoutOf("redisStore", options));

  function script(source: string): (key: string, ...values: (string | number | boolean)[]) => Promise<unknown> {
    const sha = createHash("sha1").update(source).digest("hex");
    return (key, ...values) =>
      within(async (late) => {
        try {
          return await evaluate(client, "sha", sha, prefix + key, values.map(String));
        } catch (error) {
          if (late() || !String(error).includes("NOSCRIPT")) throw error;
          return evaluate(client, "source", source, prefix + key, values.map(String));
        }
      }).catch((error: unknown) => {
        // ioredis attaches the command to its errors, and with it a visitor's address.
        throw new Error(error instanceof Error ? error.message || error.name : String(error));
      });
  }
  const [stamp, claim, increment, read] = [STAMP, CLAIM, INCREMENT, READ].map(script);

  return {
    stamp: async () => String(await stamp("spent", detectRestarts, randomBytes(9).toString("hex"))),
    claim: async (id, lifetime, now) =>
      String(await claim("spent", detectRestarts, id, lifetime.stamp, lifetime.expiresAt, now)) as Claim,
    increment: async (key, window, now) =>
      counterOf(await increment(`count:${key}`, now, now + window, Math.ceil(window))),
    async read(key, now): Promise<Counter> {
      const counter = counterOf(await read(`count:${key}`));
      return counter.resetAt > now ? counter : { count: 0, resetAt: now };
    },
  };
}
