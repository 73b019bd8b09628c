export interface Endpoint {
  host: string;
  port: number;
}

/** What the `redis` setting says. */
export type RedisAddress =
  | { kind: "single"; url: string }
  | { kind: "cluster"; nodes: Endpoint[]; login: Login }
  | { kind: "sentinel"; nodes: Endpoint[]; login: Login; name: string; database: number; sentinelLogin: Login };

export interface Login {
  tls: boolean;
  username?: string;
  password?: string;
}

const SEVERAL = /^redis(s?)\+(cluster|sentinel):\/\/(?:([^/?#]*)@)?([^/?#@]+)([^#]*)$/;
const DEFAULT_PORTS: Record<string, number> = { cluster: 6379, sentinel: 26379 };

function parseEndpoint(text: string, defaultPort: number): Endpoint | undefined {
  const [, ipv6, name, port = defaultPort] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d+))?$/i.exec(text.trim()) ?? [];
  const host = ipv6 ?? name;
  return host && Number(port) >= 1 && Number(port) <= 65_535 ? { host, port: Number(port) } : undefined;
}

/** `URLSearchParams` would read a plus sign in a password as a space. */
const parseQuery = (search: string): Record<string, string> =>
  Object.fromEntries(new URLSearchParams(search.replaceAll("+", "%2B")));

function parseSeveral([, secure, kind, credentials = "", hosts, rest]: RegExpExecArray): RedisAddress | undefined {
  const nodes = hosts.split(",").map((host) => parseEndpoint(host, DEFAULT_PORTS[kind]));
  if (!nodes.every((node) => node !== undefined)) return undefined;
  const tls = secure === "s";
  const [username, password] = credentials.split(/:(.*)/s, 2).map((part) => decodeURIComponent(part) || undefined);
  const login = { tls, username, password };
  if (kind === "cluster") return /^(?:\/0?)?$/.test(rest) ? { kind, nodes, login } : undefined;

  const [, name, database = 0, search = ""] = /^\/([^/?\s]+)(?:\/(\d+)?)?(\?.*)?$/.exec(rest) ?? [];
  const { sentinelUsername, sentinelPassword, ...unknown } = parseQuery(search);
  if (!name || Object.keys(unknown).length > 0) return undefined;
  const sentinelLogin = { tls, username: sentinelUsername, password: sentinelPassword };
  return { kind: "sentinel", nodes, login, name: decodeURIComponent(name), database: Number(database), sentinelLogin };
}

/** Reads the address of one server, of a cluster or of a set of sentinels. Undefined if it is none of them. */
export function parseRedisAddress(text: string): RedisAddress | undefined {
  if (/^rediss?:\/\/[^#]*$/.test(text)) {
    const url = text.replace("@/", "@socket/");
    return URL.canParse(url) && !new URL(url).host.includes(",") ? { kind: "single", url: text } : undefined;
  }
  const match = SEVERAL.exec(text);
  try {
    return match ? parseSeveral(match) : undefined;
  } catch {
    // A percent sign that encodes nothing.
    return undefined;
  }
}
