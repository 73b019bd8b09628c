import { createHash, randomBytes } from "node:crypto";
import { type Advice, withAdvice } from "../core/advice.ts";
import { deadline, type TimeoutOptions, timeoutOf } from "../core/deadline.ts";
import { optionChecker } from "../core/options.ts";
import type { ClaimStatus, Counter, Store } from "../core/store.ts";
import { evaluate, type RedisClient } from "./redis-clients.ts";
import { CLAIM, INCREMENT, LAYOUT, NO_INFO, READ, STAMP, STATUS, SWEEP } from "./redis-scripts.ts";
import { type TimedClaim, timelyClaims } from "./timely-claim.ts";

export type { RedisClient };

export interface RedisStoreOptions extends TimeoutOptions {
  /** The start of every key. Default: `postern:`. */
  prefix?: string;
  /**
   * Expires the tokens that are out when Redis restarts or fails over, since it may have lost the newest ids.
   * Turn it off only where scripts may not call `INFO`. Default: true.
   */
  detectRestarts?: boolean;
}

type Argument = string | number | boolean;

/** `late()` tells whether the deadline has passed, so that the caller has had an error already. */
type Script = (late: () => boolean, key: string, ...values: Argument[]) => Promise<unknown>;

const FULL = /\bOOM\b/;

const ADVICE: Advice = [
  [new RegExp(NO_INFO), 'The store needs INFO to notice restarts. Grant +info, or set "detectRestarts" to false'],
  [FULL, "Redis is full. Room returns as tokens and counters expire; raise maxmemory to avoid this"],
  [/\bREADONLY\b/, "This Redis is a replica. Connect to the primary"],
  [/^MOVED\b/, "This Redis is part of a cluster. Use a cluster client, or for the server a redis+cluster address"],
  [/^CLUSTERDOWN\b/, "Bring back the cluster's missing nodes"],
  [/\bMISCONF\b/, "Free some space on Redis's disk, or turn its persistence off"],
  [/^(?:NOAUTH|WRONGPASS)\b/, "Check the user and the password for Redis"],
  [/^NOPERM\b|can't (?:run|access)/, "Grant the Redis user +@scripting +@read +@write +time on the store's keys"],
];

function counterOf(reply: unknown): Counter {
  const [count, resetAt] = (reply as unknown[]).map(Number);
  return { count, resetAt };
}

/**
 * A store in Redis, for any number of machines. The caller connects the client, handles its errors and closes it.
 * When Redis restarts, fails over or is flushed, the tokens that are out expire, and none can pass twice.
 *
 * @example
 * ```ts
 * import { Redis } from "ioredis";
 * import { createGate } from "postern";
 * import { redisStore } from "postern/stores/redis";
 *
 * const client = new Redis("redis://localhost:6379").on("error", console.error);
 * const gate = createGate({ secret: process.env.POSTERN_SECRET, store: redisStore(client) });
 * ```
 */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): Store {
  const check = optionChecker("redisStore");
  check.keys(options, ["timeout", "prefix", "detectRestarts"]);
  if (typeof client?.eval !== "function") check.fail("client", "must be a client from the ioredis or redis package");
  const prefix = `${check.text("prefix", options.prefix ?? "postern:")}${LAYOUT}:`;
  const detectRestarts = check.boolean("detectRestarts", options.detectRestarts ?? true);
  const timeout = timeoutOf("redisStore", options);
  const within = deadline("Redis", timeout);
  const inTime = timelyClaims("Redis", timeout);

  function script(source: string): Script {
    const sha = createHash("sha1").update(source).digest("hex");
    return async (late, key, ...values) => {
      try {
        return await evaluate(client, "EVALSHA", sha, prefix + key, values.map(String));
      } catch (error) {
        if (late() || !String(error).includes("NOSCRIPT")) throw error;
        return evaluate(client, "EVAL", source, prefix + key, values.map(String));
      }
    };
  }
  const [increment, read] = [INCREMENT, READ].map(script);
  // These four work on the set of spent ids, and take the restart check first.
  const [stamp, claim, status, sweep] = [STAMP, CLAIM, STATUS, SWEEP].map(script).map(
    (run) =>
      (late: () => boolean, ...values: Argument[]) =>
        run(late, "spent", detectRestarts, ...values),
  );

  const call = <T>(work: (late: () => boolean) => Promise<T>): Promise<T> =>
    within(work).catch((error: unknown) => {
      throw withAdvice(error, ADVICE);
    });

  // Usually a claim removes expired ids. A full Redis cannot count a request, so no token is issued and no claim
  // follows. A write that finds it full therefore removes them itself.
  async function makingRoom(late: () => boolean, now: number, write: () => Promise<unknown>): Promise<unknown> {
    for (;;) {
      try {
        return await write();
      } catch (error) {
        const removed = FULL.test(String(error)) && Number(await sweep(late, now)) > 0;
        if (!removed || late()) throw error;
      }
    }
  }

  return {
    stamp: () => call((late) => stamp(late, randomBytes(9).toString("hex"))).then(String),
    claim: (id, lifetime, now) =>
      call((late) =>
        inTime(async (notAfter) => {
          const reply = await claim(late, id, lifetime.stamp, lifetime.expiresAt, now, notAfter);
          const [outcome, clock] = reply as unknown[];
          return { outcome: String(outcome), clock: Number(clock) } as TimedClaim;
        }),
      ),
    async status(id, lifetime): Promise<ClaimStatus> {
      const reply = await call((late) => status(late, id, lifetime.stamp, lifetime.expiresAt));
      return String(reply) as ClaimStatus;
    },
    increment: (key, window, now) =>
      call((late) =>
        makingRoom(late, now, () => increment(late, `count:${key}`, now, now + window, Math.ceil(window))),
      ).then(counterOf),
    async read(key, now): Promise<Counter> {
      const counter = counterOf(await call((late) => read(late, `count:${key}`)));
      return counter.resetAt > now ? counter : { count: 0, resetAt: now };
    },
  };
}
