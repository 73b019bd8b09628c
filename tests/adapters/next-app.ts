import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureInstalled } from "../support/install.ts";
import { freePort, run } from "../support/run.ts";

const ROUTE = `
  const handle = (request, context) => globalThis.routeOf(request)(request, context);
  export { handle as GET, handle as HEAD, handle as POST, handle as OPTIONS };`;

/**
 * Runs a production build of Next.js in this process. Its one route calls `globalThis.routeOf(request)` for a handler,
 * so each test can give its own.
 */
export async function startNext(config = {}) {
  const dir = mkdtempSync(join(tmpdir(), "postern-next-"));
  const require = createRequire(join(dir, "package.json"));
  for (const file of ["package.json", "package-lock.json"]) cpSync(join("examples/next", file), join(dir, file));
  mkdirSync(join(dir, "app/[[...path]]"), { recursive: true });
  writeFileSync(join(dir, "app/[[...path]]/route.js"), ROUTE);
  writeFileSync(join(dir, "next.config.mjs"), `export default ${JSON.stringify(config)};`);
  await ensureInstalled(dir);
  const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };
  await run(process.execPath, [require.resolve("next/dist/bin/next"), "build"], { cwd: dir, env });

  const port = await freePort();
  const app = require("next")({ dir, dev: false, hostname: "127.0.0.1", port });
  await app.prepare();
  const server = createServer(app.getRequestHandler()).listen(port, "127.0.0.1");
  return {
    url: `http://127.0.0.1:${port}`,
    require,
    stop() {
      server.close().closeAllConnections();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
