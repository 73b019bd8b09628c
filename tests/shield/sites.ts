import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { auto, createGate } from "../../src/index.ts";
import { createShield } from "../../src/shield/index.ts";
import { installation } from "../server/processes.ts";
import { SECRET } from "../support/gates.ts";
import { start } from "../support/run.ts";
import { ask } from "./client.ts";

/** Serves a Node handler on loopback until the test ends. */
export async function serveNode(handler) {
  const server = createServer({ requestTimeout: 0 }, handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

const APP_PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>The app</title><h1 id="app">The app</h1>
  <form method="post" action="/comment"><input name="submit" value="x"><textarea name="text"></textarea><button>Send</button></form>
  <form method="post" action="/upload" enctype="multipart/form-data"><input type="file" name="file"><button>Upload</button></form>`;

/** An app that notes each request in `seen`, and shows a page with two forms. `routes` maps paths to handlers. */
export function recordingApp(routes = {}) {
  const seen = [];
  async function handle(req, res) {
    const route = routes[req.url.split("?")[0]];
    const entry = { method: req.method, url: req.url, headers: req.headers, body: "" };
    seen.push(entry);
    if (route) return route(req, res);
    entry.body = Buffer.concat(await req.toArray()).toString();
    res.writeHead(200, { "content-type": "text/html", "cache-control": "no-store" }).end(APP_PAGE);
  }
  return { seen, handle };
}

/** The shield as middleware before that app, with a clock that the test moves. It asks no real host about crawlers. */
export async function shieldedApp(options = {}, gateOptions = {}) {
  const clock = { now: Date.UTC(2030, 0, 1) };
  const errors = [];
  const gate = createGate({
    secret: SECRET,
    challenge: auto({ minBits: 1 }),
    trustProxy: "loopback",
    now: () => clock.now,
    onEvent: (event) => event.type === "error" && errors.push(event.error.message),
    ...gateOptions,
  });
  const shield = createShield(gate, { crawlers: [], ...options });
  const { seen, handle } = recordingApp();
  const { url } = await serveNode((req, res) => shield.middleware(req, res, () => handle(req, res)));
  const get = (path, headers, more) => ask(url, path, { headers, ...more });
  /** The rule that let a request in, or else the status of its refusal. */
  const outcome = async (path, headers, more) => {
    const { status } = await get(path, headers, more);
    return status === 200 ? seen.at(-1).headers["x-postern-rule"] : status;
  };
  return { url, gate, clock, errors, seen, get, outcome };
}

/** Runs `postern shield`. `section` is YAML for its settings, beside light work and a list of no crawlers. */
export async function startShield({ args = [], section = "", variables, folder = installation(variables) } = {}) {
  const lines = ["auto: { minBits: 6 }", "crawlers: []", ...section.split("\n")];
  writeFileSync(join(folder.cwd, "postern.yaml"), `shield:\n${lines.map((line) => `  ${line}\n`).join("")}`);
  const program = start(process.execPath, [resolve("dist/cli.js"), "shield", ...args], folder);
  onTestFinished(() => program.stop("SIGKILL"));
  const [, url] = await program.until(() => /listening on (\S+)\n/.exec(program.output()));
  return { ...program, url, folder };
}

/** The recording app behind the shield as a reverse proxy. */
export async function proxiedApp({ routes, args = [], ...options } = {}) {
  const { seen, handle } = recordingApp(routes);
  const app = await serveNode(handle);
  return { ...(await startShield({ ...options, args: ["--upstream", app.url, ...args] })), seen, app };
}
