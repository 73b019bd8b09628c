import type { RedisClient } from "../stores/redis.ts";
import { ifInstalled } from "./database.ts";
import { messageOf } from "./log.ts";
import type { Log } from "./services.ts";

// Both clients are told never to queue or resend a command: a claim that ran late would spend a pass that its site
// was told to try again.

interface Connection {
  client: RedisClient;
  connect(): Promise<unknown>;
  close(): void;
}

const backOff = (attempt: number): number => Math.min(100 * (attempt + 1), 1000);

async function withIoredis(url: string, ms: number, onError: (error: Error) => void): Promise<Connection | undefined> {
  const Redis = (await ifInstalled(import("ioredis")))?.Redis;
  if (!Redis) return undefined;
  const client = new Redis(url, {
    lazyConnect: true,
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    connectTimeout: ms,
    // A server that vanishes without closing the connection is given up, and so is one that has become a replica.
    socketTimeout: 2 * ms,
    reconnectOnError: ({ message }) => message.includes("READONLY"),
    retryStrategy: backOff,
  }).on("error", onError);
  return { client, connect: () => client.connect(), close: () => client.disconnect() };
}

async function withRedis(url: string, ms: number, onError: (error: Error) => void): Promise<Connection | undefined> {
  const client = (await ifInstalled(import("redis")))
    ?.createClient({ url, disableOfflineQueue: true, socket: { connectTimeout: ms, reconnectStrategy: backOff } })
    .on("error", onError);
  if (!client) return undefined;
  return { client, connect: () => client.connect(), close: () => void client.disconnect().catch(() => {}) };
}

/** Connects with whichever client is installed. The first attempt must succeed; later ones go on for ever. */
export async function connectRedis(url: string, timeout: number, log: Log): Promise<Omit<Connection, "connect">> {
  let onError: (error: Error) => void = () => {};
  const settings = [url, timeout * 1000, (error: Error) => onError(error)] as const;
  const connection = (await withIoredis(...settings)) ?? (await withRedis(...settings));
  if (!connection) {
    throw new Error('The "redis" setting needs ioredis or redis. Install one beside postern: npm install ioredis');
  }
  try {
    await new Promise((resolve, reject) => {
      onError = reject;
      setTimeout(reject, 2000 * timeout, new Error("no answer")).unref();
      connection.connect().then(resolve, reject);
    });
  } catch (error) {
    connection.close();
    throw new Error(`Cannot connect to Redis (${messageOf(error)}). Check the "redis" setting`);
  }
  onError = (error) => log("error", "the Redis connection failed", { error });
  return connection;
}
