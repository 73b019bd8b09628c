// One process of the shield's benchmark: the app, the proxy without a shield, or the proxy with one.
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { optionChecker } from "../src/core/options.ts";
import { addressReader } from "../src/http/client.ts";
import { loadShieldConfig } from "../src/node/config/shield.ts";
import { oneAtATime } from "../src/server/shield/client-limits.ts";
import { PROXY_SERVER, serveShield } from "../src/server/shield/serve.ts";
import { Upstream } from "../src/server/shield/upstream.ts";

const [role, upstream, config] = process.argv.slice(2);
const log = (level: string, message: string): void => void (level === "error" && console.error(message));
const PAGE = Buffer.alloc(2048, "a");

const app: RequestListener = (request, response) => {
  if (request.method === "GET") return void response.writeHead(200, { "content-length": PAGE.length }).end(PAGE);
  let size = 0;
  request.on("data", (chunk) => (size += chunk.length)).on("end", () => response.end(String(size)));
};

/** All that the shield does as a proxy, which includes finding the client's address, and none of its judging. */
function bareProxy(): RequestListener {
  const target = new Upstream(upstream, 30, log);
  const { addressOf } = addressReader({ trustProxy: "loopback" }, optionChecker("bench"));
  return oneAtATime((request, response) => {
    const headers = { get: (name: string) => request.headers[name]?.toString() ?? null };
    const ip = addressOf({ url: "", headers }, request.socket.remoteAddress);
    target.forward(request, response, request.url ?? "/", { headers: {}, ip }, { ip, viaProxy: true });
  });
}

async function start(): Promise<string> {
  if (role === "shield")
    return (await serveShield(await loadShieldConfig(config, { upstream, port: "0" }, {}), log)).url;
  const server = role === "app" ? createServer(app) : createServer(PROXY_SERVER, bareProxy());
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

process.send?.(await start());
process.on("message", () => process.send?.({ cpu: process.cpuUsage(), rss: process.memoryUsage.rss() }));
process.on("disconnect", () => process.exit());
