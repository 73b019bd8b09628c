import { isIP } from "node:net";
import { availableParallelism } from "node:os";
import { parseRange } from "../../core/address.ts";
import type { RateLimitOptions } from "../../gate/network-limits.ts";
import { type Config, LOG_LEVELS, MAX_WORKERS } from "./config.ts";
import { parseRedisAddress } from "./redis-address.ts";

/** How a setting is read from the text of a file, a variable or a flag. */
interface Setting {
  /** Completes "… must be". A message never repeats the value, which may be a secret in the wrong place. */
  expected: string;
  /** Whether it takes several values. */
  list?: boolean;
  /** Undefined if the values are not acceptable. */
  read(values: string[]): unknown;
}

const single = (expected: string, read: (text: string) => unknown): Setting => ({
  expected,
  read: ([text]) => read(text),
});

function numeric(what: string, form: RegExp, min: number, max: number): Setting {
  const fits = (text: string): boolean => form.test(text) && Number(text) >= min && Number(text) <= max;
  return single(`${what} from ${min} to ${max}`, (text) => (fits(text) ? Number(text) : undefined));
}

const whole = (min: number, max = 1e9): Setting => numeric("a whole number", /^\d+$/, min, max);
const seconds = (min: number, max: number): Setting => numeric("a number of seconds", /^\d*\.?\d+$/, min, max);
const matching = (expected: string, form: RegExp): Setting => single(expected, (text) => form.exec(text)?.[0]);

const OFF = /^(?:false|no|off|0)$/i;
const flag = single("true or false", (text) =>
  /^(?:true|yes|on|1)$/i.test(text) ? true : OFF.test(text) ? false : undefined,
);

const oneOf = (words: readonly string[]): Setting =>
  single(`one of: ${words.join(", ")}`, (text) => words.find((word) => word === text.toLowerCase()));

const connection = (examples: string, accepts: (text: string) => unknown): Setting =>
  single(`a URL such as ${examples}, with any of / ? # in the password percent-encoded`, (text) =>
    accepts(text) ? text : undefined,
  );

// A URL for a Unix socket may name a user and no host.
const isPostgresUrl = (text: string): boolean =>
  /^postgres(?:ql)?:\/\/[^#]*$/.test(text) && URL.canParse(text.replace("@/", "@socket/"));

/** Every setting by its key. A dot stands for nesting. */
export const SETTINGS: Record<keyof Config | `rateLimit.${keyof RateLimitOptions}`, Setting> = {
  host: single("an address or a host name without a port, such as 127.0.0.1 or 0.0.0.0", (text) => {
    const bare = text.replace(/^\[(.*)\]$/, "$1");
    return isIP(bare) || /^(?![\d.]+$)[\w.-]{1,253}$/.test(bare) ? bare : undefined;
  }),
  port: whole(0, 65_535),
  data: matching("the path of a folder. A PostgreSQL URL goes into database", /^(?!.*:\/\/).+$/),
  database: connection("postgres://user:password@host/name", isPostgresUrl),
  redis: connection(
    "redis://:password@host:6379, redis+cluster://host1,host2 or redis+sentinel://host1,host2/name",
    parseRedisAddress,
  ),
  detectRestarts: flag,
  asnDatabase: matching("the path of an .mmdb file", /^(?!.*:\/\/).+$/),
  store: oneOf(["shared", "memory"]),
  workers: single(`auto, or a whole number from 1 to ${MAX_WORKERS}`, (text) =>
    text === "auto" ? Math.min(availableParallelism(), MAX_WORKERS) : whole(1, MAX_WORKERS).read([text]),
  ),
  secret: {
    expected: "text of at least 32 characters, or a list of such. Make one with: openssl rand -base64 32",
    list: true,
    read: (values) => (values.length > 0 && values.every(({ length }) => length >= 32) ? values : undefined),
  },
  publicUrl: single("an address such as https://captcha.example.com", (text) =>
    /^https?:\/\/[^?#@]+$/i.test(text) && URL.canParse(text) ? new URL(text).href.replace(/\/+$/, "") : undefined,
  ),
  trustProxy: {
    expected: 'the number of proxies, up to 16, or their addresses, ranges, "loopback" or "private"',
    list: true,
    read(values) {
      const entries = values.flatMap((value) => value.split(/[\s,]+/));
      if (entries.every(parseRange)) return entries;
      return OFF.test(entries.join()) ? 0 : whole(0, 16).read([entries.join()]);
    },
  },
  proxyHeader: matching("the name of a header", /^[\w-]+$/),
  ttl: seconds(1, 604_800),
  rateLimit: { ...flag, expected: "true, false or a map of limits" },
  "rateLimit.challenges": whole(1),
  "rateLimit.window": whole(1),
  "rateLimit.failures": whole(1),
  "rateLimit.lockout": whole(1),
  "rateLimit.alternatives": whole(1),
  "rateLimit.alternativeWait": whole(0),
  "rateLimit.ipv6Prefix": whole(1, 128),
  storeTimeout: seconds(0.05, 60),
  drainDelay: seconds(0, 300),
  shutdownTimeout: seconds(0.1, 300),
  logLevel: oneOf(LOG_LEVELS),
  metrics: flag,
  metricsToken: matching("at least 16 ASCII characters without spaces", /^[!-~]{16,}$/),
  demo: flag,
};

export type Key = keyof typeof SETTINGS;

export const KEYS = Object.keys(SETTINGS) as Key[];

/** The settings that one source gives. */
export type Layer = Map<Key, unknown>;

/** `rateLimit.ipv6Prefix` is POSTERN_RATE_LIMIT_IPV6_PREFIX. */
export const variableOf = (key: Key): string => `POSTERN_${key.replace(/\.|(?=[A-Z])/g, "_").toUpperCase()}`;
