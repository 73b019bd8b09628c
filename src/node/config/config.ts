import type { RateLimitOptions } from "../../gate/network-limits.ts";

export const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

/** The standalone server's settings. Durations are seconds. docs/server.md describes each. */
export interface Config {
  host: string;
  port: number;
  /** The absolute path of the folder for the SQLite database. Unused with `database`. */
  data: string;
  /** A PostgreSQL URL. */
  database?: string;
  /** The address of a Redis server, a cluster or a set of sentinels, for spent tokens and rate counters. */
  redis?: string;
  /** As for `redisStore`. Default: true. */
  detectRestarts?: boolean;
  /** Where spent tokens and rate counters are. `shared`, the default, is Redis if that is set, else the database. */
  store?: "shared" | "memory";
  /** A file in the MaxMind DB format, by which `auto()` counts each autonomous system as one network. */
  asnDatabase?: string;
  /** The number of processes that serve. Default: 1. */
  workers?: number;
  /** Newest first. */
  secret?: string[];
  /** Without a final slash. */
  publicUrl?: string;
  trustProxy?: string[] | number;
  proxyHeader?: string;
  ttl?: number;
  rateLimit: RateLimitOptions | boolean;
  storeTimeout: number;
  /** How long the server goes on serving, with /readyz failing, after it is told to stop. */
  drainDelay: number;
  /** How long it then waits for the requests in flight. */
  shutdownTimeout: number;
  logLevel: (typeof LOG_LEVELS)[number];
  metrics: boolean;
  metricsToken?: string;
  demo: boolean;
}

export const MAX_WORKERS = 256;

export const DEFAULT_FILE = "postern.yaml";

export const DEFAULTS: Config = {
  host: "127.0.0.1",
  port: 3000,
  data: "postern-data",
  rateLimit: true,
  storeTimeout: 2,
  drainDelay: 0,
  shutdownTimeout: 10,
  logLevel: "info",
  metrics: true,
  demo: false,
};
