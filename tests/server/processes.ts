import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { onTestFinished } from "vitest";
import { createGate, question } from "../../src/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { start, tempFolder } from "../support/run.ts";

const SECRET = "a secret that only these tests use";

/** The built command line in an empty folder, with these variables and none of the developer's. */
export function installation(variables = {}, program = resolve("dist/cli.js")) {
  const cwd = tempFolder();
  const inherited = Object.keys(process.env).filter((name) => /^POSTERN_|^PORT$/.test(name));
  const env = { ...process.env, ...Object.fromEntries(inherited.map((name) => [name, undefined])), PORT: "0" };
  Object.assign(env, variables);

  const cli = (...args) =>
    new Promise((done) => {
      execFile(process.execPath, [program, ...args], { cwd, env, timeout: 50_000 }, (error, stdout, stderr) =>
        done({ code: error ? error.code : 0, stdout, stderr }),
      );
    });
  const json = async (...args) => JSON.parse((await cli(...args, "--json")).stdout);

  async function serve(...args) {
    const server = start(process.execPath, [program, "serve", ...args], { cwd, env });
    onTestFinished(() => server.stop("SIGKILL"));
    let stderr = "";
    server.child.stderr.on("data", (chunk) => {
      stderr += chunk;
    });
    const [, url] = await server.until(() => /listening on (\S+)\n/.exec(server.output()));
    const logs = () =>
      stderr
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    const status = async (path, init) => (await fetch(url + path, init)).status;
    return { ...server, url, logs, status };
  }

  const addSite = (name = "Shop") => json("site", "add", name, "--hostname", "shop.test", "--challenge", "question");
  return { cwd, cli, json, serve, addSite };
}

/** The variables under which `earnPass` can answer a server's questions, as often as it likes. */
export const ANSWERABLE = { POSTERN_SECRET: SECRET, POSTERN_RATE_LIMIT: "off" };

const gates = new Map();

export async function earnPass({ url }, { siteKey }) {
  if (!gates.has(siteKey)) gates.set(siteKey, createGate({ secret: SECRET, prefix: siteKey, challenge: question() }));
  const challenge = await (await fetch(`${url}/captcha?sitekey=${siteKey}`)).json();
  const body = JSON.stringify({ token: challenge.token, answer: await answerFor(gates.get(siteKey), challenge) });
  const { pass, reason } = await (
    await fetch(`${url}/captcha/solve?sitekey=${siteKey}`, { method: "POST", body })
  ).json();
  if (!pass) throw new Error(`No pass: ${reason}`);
  return pass;
}

export async function siteverify({ url }, { secret }, response) {
  const body = new URLSearchParams({ secret, response });
  return (await fetch(`${url}/recaptcha/api/siteverify`, { method: "POST", body })).json();
}

export const passes = async (server, site, pass) => (await siteverify(server, site, pass)).success;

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
