import { isIP } from "node:net";
import type { Endpoint, Login } from "../../node/config/redis-address.ts";
import type { RedisClient } from "../../stores/redis.ts";
import { ifInstalled } from "../database.ts";

/** A client that never reconnects, queues or resends. When it fails, it is replaced as a whole. */
export interface Connection {
  client: RedisClient;
  connect(): Promise<unknown>;
  close(): void;
}

export interface ServerConnection extends Connection {
  command(name: string, ...words: string[]): Promise<unknown>;
}

export interface ClusterConnection extends Connection {
  /** The nodes that the cluster has named. */
  nodes(): Endpoint[];
}

type OnError = (error: Error) => void;

/** The same two kinds of connection from either client package. */
export interface Driver {
  server(url: string, onError: OnError): ServerConnection;
  cluster(seed: Endpoint, login: Login, onError: OnError): ClusterConnection;
}

const tlsOptions = ({ host }: Endpoint): { servername?: string } => (isIP(host) ? {} : { servername: host });

function ioredisDriver(
  { Redis, Cluster }: Pick<typeof import("ioredis"), "Redis" | "Cluster">,
  connectTimeout: number,
): Driver {
  // The ready check calls INFO, which a user may be denied.
  const common = { lazyConnect: true, enableOfflineQueue: false, enableReadyCheck: false };
  return {
    server(url, onError) {
      const client = new Redis(url, { ...common, connectTimeout, retryStrategy: null });
      client.on("error", onError).on("end", () => onError(new Error("The connection was closed")));
      return {
        client,
        connect: () => client.connect(),
        close: () => client.disconnect(),
        command: (name, ...words) => client.call(name, ...words),
      };
    },
    cluster(seed, { tls, username, password }, onError) {
      const client = new Cluster([seed], {
        ...common,
        clusterRetryStrategy: () => null,
        retryDelayOnFailover: 0,
        retryDelayOnClusterDown: 0,
        slotsRefreshTimeout: connectTimeout,
        // A certificate names the host, and not its address.
        dnsLookup: (host, done) => done(null, host),
        redisOptions: {
          username,
          password,
          connectTimeout,
          enableReadyCheck: false,
          ...(tls && { tls: tlsOptions(seed) }),
        },
      });
      client.on("error", (error: Error & { lastNodeError?: Error }) => onError(error.lastNodeError ?? error));
      return {
        client,
        connect: () => client.connect(),
        close: () => client.disconnect(),
        nodes: () => client.nodes().map(({ options }) => ({ host: String(options.host), port: Number(options.port) })),
      };
    },
  };
}

function nodeRedisDriver({ createClient, createCluster }: typeof import("redis"), connectTimeout: number): Driver {
  const socket = { connectTimeout, reconnectStrategy: false } as const;
  // Version 4 has no `destroy`, and every version fails to close what is closed.
  const close = (client: { disconnect(): Promise<unknown> }): void =>
    void (async () => client.disconnect())().catch(() => {});
  return {
    server(url, onError) {
      const client = createClient({ url, disableOfflineQueue: true, socket }).on("error", onError);
      return {
        client,
        connect: () => client.connect(),
        close: () => close(client),
        command: (...words) => client.sendCommand(words),
      };
    },
    cluster(seed, { tls, username, password }, onError) {
      const client = createCluster({
        rootNodes: [{ socket: seed }],
        // Without this, one node that is down would fail the connection to all.
        minimizeConnections: true,
        defaults: { username, password, socket: tls ? { ...socket, tls, ...tlsOptions(seed) } : socket },
      }).on("error", onError);
      return {
        client,
        connect: () => client.connect(),
        close: () => close(client),
        nodes: () => [...client.masters, ...client.replicas].map(({ host, port }) => ({ host, port })),
      };
    },
  };
}

/** Uses whichever client package is installed. `connectTimeout` is in milliseconds. */
export async function loadDriver(connectTimeout: number): Promise<Driver> {
  const ioredis = await ifInstalled(import("ioredis"));
  if (ioredis) return ioredisDriver(ioredis, connectTimeout);
  const nodeRedis = await ifInstalled(import("redis"));
  if (nodeRedis) return nodeRedisDriver(nodeRedis, connectTimeout);
  throw new Error('The "redis" setting needs ioredis or redis. Install one beside postern: npm install ioredis');
}
