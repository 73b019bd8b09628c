import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { parseAddress } from "../core/address.ts";
import type { Store } from "../core/store.ts";
import type { Config } from "../node/config/config.ts";
import { budgetMetrics } from "./budget-metrics.ts";
import { type Family, renderFamilies } from "./metric-families.ts";
import type { Log, Services } from "./services.ts";

/** Milliseconds for which one check answers every probe, so that the open route cannot load the database. */
const REUSE_FOR = 250;
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip", "via"];

/** What must work for the process to be ready, by name. Each call rejects if its part does not. */
type Parts = Record<string, () => Promise<unknown>>;
type Readiness = Record<string, "ok" | "unavailable">;

function send(response: ServerResponse, status: number, body: string, type = "application/json"): void {
  response.writeHead(status, { "content-type": type, "cache-control": "no-store" }).end(body);
}

function readiness(parts: Parts, log: Log): () => Promise<Readiness> {
  const probe = ([part, call]: [string, Parts[string]]): Promise<[string, Readiness[string]]> =>
    call().then(
      () => [part, "ok"],
      (error) => {
        log("error", `the ${part} is not ready`, { error });
        return [part, "unavailable"];
      },
    );
  let latest: Promise<Readiness> | undefined;
  async function check(): Promise<Readiness> {
    const states = await Promise.all(Object.entries(parts).map(probe));
    setTimeout(() => {
      latest = undefined;
    }, REUSE_FOR).unref();
    return Object.fromEntries(states);
  }
  return () => {
    latest ??= check();
    return latest;
  };
}

/** A write, because a store that is full or read-only still answers reads. */
export const probeStore = (store: Store): Promise<unknown> => store.increment("ready", 60_000, Date.now());

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function mayReadMetrics({ headers, socket }: IncomingMessage, config: Config): boolean {
  if (config.metricsToken) {
    const given = /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
    return timingSafeEqual(digest(given), digest(config.metricsToken));
  }
  // Through a proxy on this machine the whole world arrives from loopback, so any sign of one closes the route.
  if (config.trustProxy || config.publicUrl || PROXY_HEADERS.some((name) => name in headers)) return false;
  const localName = /^(?:localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?$/.test(headers.host ?? "");
  return localName && parseAddress(socket.remoteAddress ?? "")?.range() === "loopback";
}

/** The handlers of /healthz, /readyz and /metrics, by path. */
export function probeRoutes(
  parts: Parts,
  config: Config,
  log: Log,
  readMetrics: () => Promise<Family[]>,
  draining: () => boolean,
): Map<string, RequestListener> {
  const check = readiness(parts, log);
  const routes = new Map<string, RequestListener>();
  routes.set("/healthz", (_request, response) => send(response, 200, '{"status":"ok"}'));
  routes.set("/readyz", async (_request, response) => {
    if (draining()) return send(response, 503, '{"status":"draining"}');
    const states = await check();
    const ready = Object.values(states).every((state) => state === "ok");
    send(response, ready ? 200 : 503, JSON.stringify({ status: ready ? "ok" : "unavailable", ...states }));
  });
  if (!config.metrics) return routes;
  return routes.set("/metrics", async (request, response) => {
    if (!mayReadMetrics(request, config)) {
      response.setHeader("www-authenticate", "Bearer");
      return send(response, 401, "Set metricsToken, and send it as a bearer token.\n", "text/plain");
    }
    send(response, 200, renderFamilies(await readMetrics()), "text/plain; version=0.0.4; charset=utf-8");
  });
}

/** The probes of the standalone server. */
export function healthRoutes(
  services: Services,
  config: Config,
  readMetrics: () => Promise<Family[]>,
  draining: () => boolean,
): Map<string, RequestListener> {
  const { store, sql, log } = services;
  const parts = { store: () => probeStore(store), database: () => sql.query("SELECT 1 FROM postern_sites LIMIT 1") };
  const readAll = async (): Promise<Family[]> => (await Promise.all([readMetrics(), budgetMetrics(services)])).flat();
  return probeRoutes(parts, config, log, readAll, draining);
}
