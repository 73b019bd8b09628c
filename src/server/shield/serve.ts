import type { RequestListener, ServerOptions } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { ShieldConfig } from "../../node/config/shield.ts";
import { BASE_PATH } from "../../shield/setup.ts";
import { pathOf } from "../../shield/visit.ts";
import { openDatabase } from "../database.ts";
import { probeRoutes, probeStore } from "../health.ts";
import { listen } from "../listener.ts";
import { counter, Metrics } from "../metrics.ts";
import { openStore } from "../open-store.ts";
import type { Log } from "../services.ts";
import { storedSecret } from "../stored-secret.ts";
import { assembleShield } from "./assemble.ts";
import { checkerHandler, proxyHandler } from "./handler.ts";
import { Upstream } from "./upstream.ts";
import { acceptWebSockets, WebSocketsOnly } from "./web-sockets.ts";

export const PROXY_SERVER: ServerOptions = {
  // An upload to the app may take hours.
  requestTimeout: 0,
  // A WebSocket or an event stream may be silent for ever, so only TCP's probes find a client that has vanished.
  keepAlive: true,
  keepAliveInitialDelay: 60_000,
  IncomingMessage: WebSocketsOnly,
};

export interface RunningShield {
  url: string;
  /** For people: where the data is. */
  place: string;
  /** Drains and closes the connections, within the configured deadlines. */
  stop(): Promise<void>;
}

function refuseOwnAddress(upstream: string, port: number): void {
  const { hostname, port: upstreamPort, protocol } = new URL(upstream);
  const isLocal = /^(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1?\])$/.test(hostname);
  if (isLocal && Number(upstreamPort || (protocol === "https:" ? 443 : 80)) === port) {
    throw new Error(`The upstream has the shield's own port, ${port}. Give the shield another with --port`);
  }
}

/** Opens what the settings name and listens. If it rejects, the caller is to end the process. */
export async function serveShield(settings: ShieldConfig, log: Log): Promise<RunningShield> {
  const { config } = settings;
  if (settings.upstream) refuseOwnAddress(settings.upstream, config.port);
  if ((config.workers ?? 1) > 1) log("warn", 'the shield ignores "workers". Run several shields on one store instead');
  const database = await openDatabase(config, log, { create: true });
  const { store, kind, close: closeStore } = await openStore(config, database, log);
  await store.stamp();

  const metrics = new Metrics();
  const verdicts = counter("postern_shield_requests_total", "Requests that the shield judged.", ["rule", "outcome"]);
  const { gate, setup } = await assembleShield(settings, {
    secret: config.secret ?? (await storedSecret(database.sql)),
    store,
    onEvent(event) {
      metrics.event(event, "shield");
      if (event.type === "error") log("error", "a challenge or a check failed", { error: event.error });
    },
    onVerdict: ({ rule, outcome }) => verdicts.add(rule, outcome),
  });

  let draining = false;
  const parts = { store: () => probeStore(store) };
  const probes = probeRoutes(
    parts,
    config,
    log,
    async () => [verdicts.family(), ...metrics.families()],
    () => draining,
  );
  const upstream = settings.upstream ? new Upstream(settings.upstream, settings.timeout, log) : undefined;
  const guard = upstream ? proxyHandler(gate, setup, upstream) : checkerHandler(gate, setup, settings.uriHeader);
  const handle: RequestListener = (request, response) => {
    const { url = "" } = request;
    const probe = url.startsWith(BASE_PATH) && probes.get(pathOf(url).slice(BASE_PATH.length - 1));
    (probe || guard)(request, response);
  };
  const listener = await listen(handle, config, log, upstream && PROXY_SERVER);
  // Without this listener a checker answers a handshake as plain HTTP, which is what Caddy needs.
  const closeWebSockets = upstream && acceptWebSockets(listener.server, handle);

  async function stop(): Promise<void> {
    draining = true;
    await sleep(config.drainDelay * 1000);
    closeWebSockets?.();
    if (!(await listener.close(config.shutdownTimeout))) log("warn", "requests were cut off at the deadline");
    closeStore();
    const closing = Promise.allSettled([upstream?.close(), database.close()]);
    await Promise.race([closing, sleep(2000 * config.storeTimeout, undefined, { ref: false })]);
  }

  log("info", "started", { database: database.sql.dialect, store: kind, pid: process.pid });
  return { url: listener.url, place: database.place, stop };
}
