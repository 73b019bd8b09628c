import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freePort } from "../support/run.ts";
import { ANSWERABLE, earnPass, inFlight, installation, many, passes, serves } from "./processes.ts";

/** The process ids of the workers that have started, oldest first. */
const workersOf = (server) => server.logs().flatMap(({ message, pid }) => (message === "started" ? [pid] : []));

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** On a connection of its own, so that the workers take turns. */
async function textOf(server, path) {
  const [response] = await once(get(server.url + path, { agent: false, timeout: 10_000 }), "response");
  return (await response.toArray()).join("");
}

async function metric(server, name) {
  const lines = (await textOf(server, "/metrics")).split("\n").filter((line) => line.startsWith(`${name} `));
  return lines.map((line) => Number(line.slice(name.length)));
}

const ISSUED = 'postern_challenges_total{site="Shop",kind="question"}';

async function startTwo(variables = {}) {
  const setup = installation({ ...ANSWERABLE, ...variables });
  const [site, server] = [await setup.addSite(), await setup.serve("--workers", "2")];
  await expect.poll(() => workersOf(server)).toHaveLength(2);
  return { ...setup, site, server };
}

test("two workers greet once, share a port and a store, and sum their metrics", async () => {
  const { server, site } = await startTwo();
  expect(server.output().match(/listening on|Password/g)).toEqual(["listening on", "Password"]);
  const winners = await many(50, async () => {
    const pass = await earnPass(server, site);
    const path = `/recaptcha/api/siteverify?secret=${site.secret}&response=${pass}`;
    const replies = await Promise.all([textOf(server, path), textOf(server, path)]);
    return replies.filter((reply) => JSON.parse(reply).success).length;
  });
  expect(winners).toEqual(Array(50).fill(1));
  for (let scrape = 0; scrape < 2; scrape++) expect(await metric(server, ISSUED)).toEqual([50]);
  expect(await metric(server, 'postern_http_request_duration_seconds_count{route="verify"}')).toEqual([100]);
  expect((await metric(server, "process_start_time_seconds"))[0]).toBeLessThanOrEqual(Date.now() / 1000 + 1);
});

test("killed workers are replaced on the same port with the same settings, and their counts stay", async () => {
  const { server, site, cwd } = await startTwo();
  await many(10, () => textOf(server, `/captcha?sitekey=${site.siteKey}`));
  expect(await metric(server, ISSUED)).toEqual([10]);
  writeFileSync(join(cwd, "postern.yaml"), "half an edit");
  for (const pid of workersOf(server)) process.kill(pid, "SIGKILL");
  await expect.poll(() => workersOf(server)).toHaveLength(4);
  await expect.poll(() => metric(server, "postern_worker_restarts_total")).toEqual([2]);
  expect(await serves(server, site)).toBe(true);
  expect(await metric(server, ISSUED)).toEqual([11]);
  expect(server.logs()).toContainEqual(expect.objectContaining({ level: "error", signal: "SIGKILL" }));
});

test("a stop finishes the requests in flight in every worker, and leaves no process", async () => {
  const { server, site } = await startTwo();
  const earned = [await earnPass(server, site), await earnPass(server, site)];
  const pending = [await inFlight(server), await inFlight(server)];
  const stopped = server.stop();
  await expect.poll(() => server.status("/healthz").catch(() => "closed")).toBe("closed");
  for (const [index, request] of pending.entries()) {
    const [response] = await once(request.end(`secret=${site.secret}&response=${earned[index]}`), "response");
    expect(JSON.parse((await response.toArray()).join("")).success).toBe(true);
  }
  expect(await stopped).toBe(0);
  expect(workersOf(server).map(isRunning)).toEqual([false, false]);
});

test("a stop kills a worker that is frozen", async () => {
  const { server } = await startTwo({ POSTERN_SHUTDOWN_TIMEOUT: "0.1", POSTERN_STORE_TIMEOUT: "0.5" });
  process.kill(workersOf(server)[0], "SIGSTOP");
  expect(await server.stop()).toBe(0);
  expect(workersOf(server).map(isRunning)).toEqual([false, false]);
});

test("the workers end when the primary process is killed", async () => {
  const { server } = await startTwo();
  // This resolves only once every process that shares the output has ended.
  await server.stop("SIGKILL");
  await expect(server.status("/healthz")).rejects.toThrow("fetch failed");
});

test("a failure to start is reported once", async () => {
  const { cli } = installation({ POSTERN_REDIS: `redis://127.0.0.1:${await freePort()}` });
  const { code, stderr } = await cli("serve", "--workers", "2");
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^postern: Cannot connect to Redis.*\n$/)]);
});

test("the memory store serves one worker, and is refused for several", async () => {
  const { cli, serve, addSite } = installation({ ...ANSWERABLE, POSTERN_STORE: "memory" });
  const { code, stderr } = await cli("serve", "--workers", "2");
  expect([code, stderr]).toEqual([1, expect.stringContaining("a token would pass once in each")]);
  const [site, server] = [await addSite(), await serve("--workers", "1")];
  const pass = await earnPass(server, site);
  expect([await passes(server, site, pass), await passes(server, site, pass)]).toEqual([true, false]);
  expect(server.logs()).toContainEqual(expect.objectContaining({ message: "started", store: "memory" }));
});
