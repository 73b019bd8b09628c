import { serve } from "@hono/node-server";
import { onTestFinished } from "vitest";

/** Serves a Request-to-Response handler on a free loopback port until the test ends. Gives its origin. */
export function listen(fetch) {
  return new Promise((resolve) => {
    const options = { fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false };
    const server = serve(options, ({ port }) => resolve(`http://127.0.0.1:${port}`));
    onTestFinished(() => {
      server.close();
      server.closeAllConnections();
    });
  });
}
