import { createServer, type RequestListener, type Server, type ServerOptions } from "node:http";
import type { AddressInfo } from "node:net";
import type { Config } from "../node/config/config.ts";
import type { Log } from "./services.ts";

interface Listener {
  server: Server;
  url: string;
  port: number;
  /** Refuses new connections and waits for the requests in flight. False if some were cut off after `seconds`. */
  close(seconds: number): Promise<boolean>;
}

function explain({ code, message }: NodeJS.ErrnoException, { host, port }: Config): Error {
  if (code === "EADDRINUSE") return new Error(`Port ${port} is in use on ${host}. Choose another with --port or PORT`);
  if (code === "EACCES") return new Error(`This user may not listen on port ${port}. Choose another with --port`);
  return new Error(`Cannot listen on ${host} (${code ?? message}). Give an address of this machine with --host`);
}

/** Starts the HTTP server, or rejects with advice. */
export async function listen(
  handle: RequestListener,
  config: Config,
  log: Log,
  options?: ServerOptions,
): Promise<Listener> {
  // Idle connections outlast the minute for which proxies usually keep theirs, or a proxy would reuse a closed one.
  const timeouts = { keepAliveTimeout: 65_000, headersTimeout: 20_000, requestTimeout: 30_000 };
  let closing = false;
  const server = createServer({ ...timeouts, ...options }, (request, response) => {
    if (closing) response.setHeader("connection", "close");
    handle(request, response);
  });
  await new Promise<void>((resolve, reject) => {
    server.once("error", (error) => reject(explain(error, config))).listen(config.port, config.host, resolve);
  });
  server.on("error", (error) => log("error", "a connection could not be accepted", { error }));

  const { address, port } = server.address() as AddressInfo;
  const reachable = address === "0.0.0.0" || address === "::" ? "127.0.0.1" : address;
  return {
    server,
    url: `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`,
    port,
    async close(seconds) {
      closing = true;
      let finished = true;
      // Node closes only those connections that are idle at the moment of the call.
      const sweep = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => {
        finished = false;
        server.closeAllConnections();
      }, seconds * 1000);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
      return finished;
    },
  };
}
