import type { RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import type { Config } from "../node/config/config.ts";
import { createApp } from "./app.ts";
import { type Metrics, routeOf } from "./metrics.ts";
import type { Services } from "./services.ts";

/** Answers the paths in `probes` directly. Any other request goes to the app, and is timed and counted. */
export async function requestHandler(
  services: Services,
  { demo, logLevel }: Pick<Config, "demo" | "logLevel">,
  metrics: Metrics,
  probes: ReadonlyMap<string, RequestListener>,
): Promise<RequestListener> {
  const app = getRequestListener((await createApp(services, { demo })).fetch);
  return async (request, response) => {
    const [path] = (request.url ?? "").split("?", 1);
    const probe = probes.get(path);
    if (probe) return probe(request, response);
    const start = performance.now();
    await app(request, response);
    const [route, status, ms] = [routeOf(path), response.statusCode, performance.now() - start];
    metrics.request(route, status, ms / 1000);
    if (logLevel === "debug") services.log("debug", "request", { method: request.method, route, status, ms: ms | 0 });
  };
}
