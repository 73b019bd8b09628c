import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { dirname, join, resolve } from "node:path";
import { request as send } from "undici";
import { onTestFinished } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { createGate, question } from "../../src/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { start, tempFolder } from "../support/run.ts";

const SECRET = "a secret that only these tests use";

/** Starts `postern serve`. `listening` gives it with `url`, `logs()` and `status(path)`; `stop` works at any time. */
function launch(program, args, options) {
  const server = start(process.execPath, [program, "serve", ...args], options);
  let stderr = "";
  server.child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const logs = () =>
    stderr
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const listening = server
    .until(() => /listening on (\S+)\n/.exec(server.output()))
    .then(([, url]) => ({
      ...server,
      url,
      logs,
      status: async (path, init) => (await fetch(url + path, init)).status,
    }));
  return { stop: server.stop, listening };
}

/**
 * The built command line in an empty folder, with these variables and none of the developer's. Outside a test, give
 * the folder as `cwd`, and as `onEnd` a function that collects what is to be done at the end.
 */
export function installation(
  variables = {},
  program = resolve("dist/cli.js"),
  { cwd = tempFolder(), onEnd = onTestFinished } = {},
) {
  const inherited = Object.keys(process.env).filter((name) => /^POSTERN_|^PORT$/.test(name));
  const env = { ...process.env, ...Object.fromEntries(inherited.map((name) => [name, undefined])), PORT: "0" };
  Object.assign(env, variables);

  const cli = (...args) =>
    new Promise((done) => {
      execFile(process.execPath, [program, ...args], { cwd, env, timeout: 50_000 }, (error, stdout, stderr) =>
        done({ code: error ? error.code : 0, stdout, stderr }),
      );
    });
  async function json(...args) {
    const { code, stdout, stderr } = await cli(...args, "--json");
    if (code !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  }

  function serve(...args) {
    const { stop, listening } = launch(program, args, { cwd, env });
    onEnd(() => stop("SIGKILL"));
    return listening;
  }

  const addSite = (name = "Shop") => json("site", "add", name, "--hostname", "shop.test", "--challenge", "question");
  return { cwd, env, cli, json, serve, addSite };
}

/** A copy of the package with its dependencies, and of the optional peers only these. `redis4` goes in as `redis`. */
export function withPeers(...peers) {
  const folder = tempFolder();
  for (const name of ["dist", "package.json"]) cpSync(name, join(folder, name), { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), ...peers]) {
    const link = join(folder, "node_modules", name === "redis4" ? "redis" : name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link);
  }
  return join(folder, "dist/cli.js");
}

/** The variables under which `earnPass` can answer a server's questions, as often as it likes. */
export const ANSWERABLE = { POSTERN_SECRET: SECRET, POSTERN_RATE_LIMIT: "off" };

const gates = new Map();

/** Not fetch, which costs the client more than the request costs the server. */
const askJson = async (url, init) => (await send(url, init)).body.json();

export async function earnPass({ url }, { siteKey }) {
  if (!gates.has(siteKey)) gates.set(siteKey, createGate({ secret: SECRET, prefix: siteKey, challenge: question() }));
  const challenge = await askJson(`${url}/captcha?sitekey=${siteKey}`);
  const body = JSON.stringify({ token: challenge.token, answer: await answerFor(gates.get(siteKey), challenge) });
  const { pass, reason } = await askJson(`${url}/captcha/solve?sitekey=${siteKey}`, { method: "POST", body });
  if (!pass) throw new Error(`No pass: ${reason}`);
  return pass;
}

export async function siteverify({ url }, { secret }, response) {
  const body = String(new URLSearchParams({ secret, response }));
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  return askJson(`${url}/recaptcha/api/siteverify`, { method: "POST", headers, body });
}

export const passes = async (server, site, pass) => (await siteverify(server, site, pass)).success;

/** Whether a server issues a challenge, trades it for a pass, and verifies that. */
export const serves = (server, site) =>
  earnPass(server, site)
    .then((pass) => passes(server, site, pass))
    .catch(() => false);

/** A verification that the server has begun, and whose body is still to come. */
export async function inFlight({ url }) {
  const headers = { "content-type": "application/x-www-form-urlencoded", expect: "100-continue" };
  const pending = request(`${url}/recaptcha/api/siteverify`, { method: "POST", headers });
  await once(pending, "continue");
  return pending;
}

/** The results of `task(0)` to `task(count - 1)`, sixteen at a time. */
export async function many(count, task) {
  const results = [];
  let next = 0;
  async function worker() {
    for (let index = next++; index < count; index = next++) results[index] = await task(index);
  }
  await Promise.all(Array.from({ length: 16 }, worker));
  return results;
}
